import type * as Y from 'yjs';
import { admit } from '../../shared/history/admit.js';
import { inWrittenOrder, LEDGER, OPS, type LedgerEntry } from '../../shared/history/document.js';
import type { Event } from '../../shared/history/event.js';
import { History } from '../../shared/history/history.js';
import type { Design } from '../../shared/history/operation.js';
import { Rebase, type Pending } from '../../shared/history/rebase.js';
import { InputError } from '../../shared/input/error.js';

export interface ReplicaObserver {
  /** The ledger has grown by these events, which may be none if only the pending operations changed. */
  changed(events: readonly Event[]): void;
  /** An event does not follow from those before it, so this replica is of no more use. */
  diverged(error: InputError): void;
}

/**
 * What one Yjs document shows: the ledger's events in `seq` order, and then the operations that are still pending. It
 * has no network, and depends on the document's contents alone, so replicas of equal documents show the same.
 */
export class Replica {
  readonly history = new History();
  readonly #ops: Y.Map<unknown>;
  /** Entries that came before one with a lower `seq`. */
  readonly #early = new Map<number, Event>();
  readonly #pending = new Map<string, Pending>();
  readonly #rebase = new Rebase();

  /** The document must still be empty. */
  constructor(
    doc: Y.Doc,
    private readonly observer: ReplicaObserver,
  ) {
    const ledger = doc.getMap<LedgerEntry>(LEDGER);
    this.#ops = doc.getMap(OPS);
    doc.on('afterTransaction', ({ changed }) => {
      const keysOf = (map: object): string[] =>
        [...changed].flatMap(([type, keys]) => (type === map ? [...keys] : [])).filter((key) => key !== null);
      const [decided, written] = [keysOf(ledger), keysOf(this.#ops)];
      for (const id of decided) {
        const entry = ledger.get(id);
        if (entry && !this.history.get(id)) this.#early.set(entry.seq, { ...entry, id });
      }
      if (decided.length + written.length > 0) this.#catchUp(written);
    });
  }

  /** The pending operations, in the order that they are shown. */
  pending(): Pending[] {
    return inWrittenOrder(this.#ops, this.#pending.keys()).flatMap((id) => this.#pending.get(id) ?? []);
  }

  /** What is on show. `unsent` are operations of this client that are not in the document yet. */
  design(unsent: readonly Pending[] = []): Design {
    return this.#rebase.onto(this.history.design, [...this.pending(), ...unsent]);
  }

  write(id: string, op: unknown): void {
    this.#ops.set(id, op);
  }

  #catchUp(written: readonly string[]): void {
    const events: Event[] = [];
    for (let next; (next = this.#early.get(this.history.seq + 1));) {
      this.#early.delete(next.seq);
      try {
        events.push(this.history.append(next));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.observer.changed(events);
        return this.observer.diverged(error);
      }
      this.#pending.delete(next.id);
    }
    for (const id of written) {
      if (this.#ops.has(id) && !this.history.get(id)) this.#pending.set(id, { id, ...admit(id, this.#ops.get(id)) });
      else this.#pending.delete(id);
    }
    this.observer.changed(events);
  }
}
