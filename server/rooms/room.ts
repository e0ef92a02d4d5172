import { setImmediate } from 'node:timers/promises';
import { CLOSE } from '../../shared/history/document.js';
import type { Event } from '../../shared/history/event.js';
import type { History } from '../../shared/history/history.js';
import type { RoomRecord, Store } from '../store/store.js';
import { deniedFrame, presenceFrame, step1Frame, step2Frame, updateFrame, type Message } from '../sync/protocol.js';
import type { Authority } from './authority.js';
import { inspect, type Inspection } from './inspect.js';
import type { Peer } from './peer.js';
import { Presence } from './presence.js';

/** The standard close code that asks a client to try again later. */
export const TRY_AGAIN = 1013;

interface Delivery {
  readonly peer: Peer;
  readonly type: 'step2' | 'update';
  readonly update: Uint8Array;
}

export interface RoomObserver {
  committed(events: readonly Event[]): void;
  /** The room's memory no longer matches the store. It has sent its peers away, and must be loaded afresh. */
  failed(error: unknown): void;
}

/**
 * A room in memory, and its peers. All that reads or changes the authority takes its turn in one queue, and a change
 * keeps its turn until the store has it. So nobody ever sees a verdict that a crash could take back.
 */
export class Room {
  readonly #peers = new Set<Peer>();
  /** The peers that have been sent the document. Until then an update would show them a part without its past. */
  readonly #following = new WeakSet<Peer>();
  readonly #warned = new WeakSet<Peer>();
  readonly #presence = new Presence();
  #queue: Promise<unknown> = Promise.resolve();
  /** The updates that will share the next commit. */
  #batch?: { deliveries: Delivery[]; done: Promise<void> };
  #failure?: Error;

  constructor(
    private readonly record: RoomRecord,
    private readonly authority: Authority,
    private readonly store: Store,
    private readonly observer: RoomObserver,
  ) {}

  /** Looks at the history at a moment when all of it is stored. */
  read<T>(look: (history: History) => T): Promise<T> {
    return this.#inTurn(() => look(this.authority.history));
  }

  async join(peer: Peer): Promise<void> {
    this.#peers.add(peer);
    peer.send(presenceFrame(this.#presence.all()));
    // Asks for what the client did while it was away.
    await this.#inTurn(() => peer.send(step1Frame(this.authority.doc)));
  }

  leave(peer: Peer): void {
    this.#peers.delete(peer);
    const departures = this.#presence.leave(peer);
    if (departures.length > 0) this.#broadcast(presenceFrame(departures));
  }

  /** Resolves when the message has been dealt with. */
  async receive(peer: Peer, message: Message): Promise<void> {
    if (message.type === 'who') return peer.send(presenceFrame(this.#presence.all()));
    if (message.type === 'presence') {
      const { news, replies } = this.#presence.receive(peer, message.entries);
      if (news.length > 0) this.#broadcast(presenceFrame(news));
      if (replies.length > 0) peer.send(presenceFrame(replies));
    } else if (message.type === 'step1') {
      await this.#inTurn(() => this.#answer(peer, message.stateVector));
    } else {
      this.#batch ??= { deliveries: [], done: this.#inTurn(() => this.#commitBatch()) };
      this.#batch.deliveries.push({ peer, ...message });
      await this.#batch.done;
    }
  }

  /** Resolves when all that has been received is stored, or cannot be. */
  async drain(): Promise<void> {
    await this.#queue;
  }

  #inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(() => {
      if (this.#failure) throw this.#failure;
      return task();
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #answer(peer: Peer, stateVector: Uint8Array): void {
    try {
      peer.send(step2Frame(this.authority.doc, stateVector));
      this.#following.add(peer);
    } catch {
      peer.close(CLOSE.malformed, 'malformed state vector');
    }
  }

  async #commitBatch(): Promise<void> {
    // Lets the frames that have already reached the process join the batch.
    await setImmediate();
    const deliveries = this.#batch?.deliveries ?? [];
    this.#batch = undefined;
    try {
      const behind = new Set(deliveries.filter((delivery) => !this.#take(delivery)).map(({ peer }) => peer));
      const commit = this.authority.takeCommit();
      if (commit) {
        await this.store.commit(this.record, commit);
        const frame = updateFrame(commit.update);
        for (const peer of this.#peers) if (this.#following.has(peer)) peer.send(frame);
        this.observer.committed(commit.events);
      }
      for (const peer of behind) peer.send(step1Frame(this.authority.doc));
    } catch (error) {
      this.#failure = new Error('the room could not be stored', { cause: error });
      for (const peer of this.#peers) peer.close(TRY_AGAIN, this.#failure.message);
      this.observer.failed(error);
    }
  }

  /** Returns false if the peer should be asked for all that it has. */
  #take({ peer, type, update }: Delivery): boolean {
    let inspection: Inspection;
    try {
      inspection = inspect(this.authority.doc, update);
    } catch {
      peer.close(CLOSE.malformed, 'malformed update');
      return true;
    }
    if (peer.role === 'view') {
      // Not closed: the socket may only be passing on what an editor in another tab wrote.
      if (inspection.writes && !this.#warned.has(peer))
        peer.send(deniedFrame('this token can view the room, but not edit it'));
      if (inspection.writes) this.#warned.add(peer);
      return true;
    }
    if (inspection.oversteps) {
      peer.close(CLOSE.forbidden, 'a client may write only to the map "ops"');
      return true;
    }
    try {
      // Asking again would get the same answer to the same question.
      return this.authority.receive(update, peer.author, new Date().toISOString()) || type === 'step2';
    } catch (error) {
      peer.close(CLOSE.malformed, 'malformed update');
      throw error;
    }
  }

  #broadcast(frame: Uint8Array): void {
    for (const peer of this.#peers) peer.send(frame);
  }
}
