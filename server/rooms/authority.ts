import * as Y from 'yjs';
import { rejected } from '../../shared/grammar/rule.js';
import { admit, decideAdmitted } from '../../shared/history/admit.js';
import { inWrittenOrder, LEDGER, META, OPS, type LedgerEntry } from '../../shared/history/document.js';
import type { Event } from '../../shared/history/event.js';
import { History, type Stamp } from '../../shared/history/history.js';
import type { Commit } from '../store/store.js';

/**
 * A room's authoritative state: its history and its Yjs document, with no I/O. It runs ahead of the store between a
 * change and the commit of `takeCommit()`, and nothing may be read from it for a peer in that time.
 */
export class Authority {
  readonly doc = new Y.Doc();
  readonly #ops = this.doc.getMap<unknown>(OPS);
  readonly #ledger = this.doc.getMap<LedgerEntry>(LEDGER);
  readonly #written = new Set<string>();
  #updates: Uint8Array[] = [];
  #events: Event[] = [];

  /** `updates` are the very structs that peers hold, so that they can go on with their documents. */
  constructor(
    readonly history = new History(),
    updates: readonly Uint8Array[] = [],
  ) {
    Y.transact(this.doc, () => updates.forEach((update) => Y.applyUpdate(this.doc, update)), null, false);
    this.doc.on('update', (update: Uint8Array) => this.#updates.push(update));
    this.#ops.observe(({ keysChanged }) => keysChanged.forEach((id: string) => this.#written.add(id)));
    if (updates.length === 0)
      this.doc.getMap(META).set('checkpoint', { seq: history.seq, digest: history.shape.digest });
  }

  /**
   * Applies an update that `inspect` has passed, and decides the operations that it brings. What depends on structs
   * that have not arrived is dropped, because it would later slip in uninspected: then this returns false, and the
   * sender should be asked for all that it has.
   */
  receive(update: Uint8Array, author: string, time: string): boolean {
    Y.applyUpdate(this.doc, update);
    const { store } = this.doc;
    const isWhole = store.pendingStructs === null && store.pendingDs === null;
    store.pendingStructs = store.pendingDs = null;
    const ids = inWrittenOrder(this.#ops, this.#written).filter((id) => !this.history.get(id));
    this.#written.clear();
    this.doc.transact(() => {
      for (const id of ids) {
        const { op, fault } = admit(id, this.#ops.get(id));
        this.decide(op, { id, author, time }, fault);
      }
    });
    return isWhole;
  }

  /** Gives an operation with a new id its verdict. */
  decide(op: unknown, stamp: Stamp, fault?: string): void {
    let event: Event;
    try {
      event = this.history.recordBy((design) => decideAdmitted(design, stamp.id, { op, fault }), op, stamp);
    } catch (error) {
      // Its sender would bring it again after every reconnection, so it must get a verdict.
      event = this.history.recordBy(() => rejected(`the server could not work it out: ${error}`), op, stamp);
    }
    const { id, ...entry } = event;
    this.#ledger.set(id, entry);
    this.#events.push(event);
  }

  /** All that has changed since the last call, if anything has. */
  takeCommit(): Commit | undefined {
    const [events, updates] = [this.#events, this.#updates];
    [this.#events, this.#updates] = [[], []];
    return updates.length > 0 ? { events, update: Y.mergeUpdates(updates) } : undefined;
  }
}
