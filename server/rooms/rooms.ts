import type { Grammar } from '../../shared/grammar/grammar.js';
import { openingOperations } from '../../shared/history/derive.js';
import type { Role } from '../../shared/history/document.js';
import { History } from '../../shared/history/history.js';
import { InputError } from '../../shared/input/error.js';
import type { Monitor } from '../monitor.js';
import type { RoomRecord, Store } from '../store/store.js';
import { authorOf, hashToken, newRoomId, newToken } from './access.js';
import { Authority } from './authority.js';
import { Room } from './room.js';

/** How long a room that nobody uses stays in memory. */
const IDLE_MS = 60_000;

interface Slot {
  readonly room: Promise<Room>;
  users: number;
  idle?: NodeJS.Timeout;
}

/** A room stays in memory until every lease on it is released. */
export interface Lease {
  readonly room: Room;
  release(): void;
}

/** A document's name starts with its room's id. */
export const roomIdOf = (document: string): string => document.split('.')[0];

/** Makes rooms, and keeps at most one copy of each in memory. */
export class Rooms {
  readonly #slots = new Map<string, Slot>();

  constructor(
    readonly store: Store,
    private readonly monitor: Monitor,
  ) {}

  async create(grammar: Grammar): Promise<{ id: string; tokens: Record<Role, string> }> {
    const id = newRoomId();
    const tokens = { owner: newToken(), edit: newToken(), view: newToken() };
    const authority = new Authority();
    const stamp = { author: authorOf(tokens.owner), time: new Date().toISOString() };
    // The prefix keeps these ids apart from any that a client may think of.
    for (const [name, op] of openingOperations(grammar)) authority.decide(op, { id: `${id}-${name}`, ...stamp });
    const failed = authority.history.events.find(({ outcome }) => outcome === 'rejected');
    if (failed) throw new InputError(failed.reason ?? '', 'the grammar');
    const hashes = { owner: hashToken(tokens.owner), edit: hashToken(tokens.edit), view: hashToken(tokens.view) };
    const first = authority.takeCommit();
    if (!first) throw new Error('a new document has no checkpoint');
    await this.store.createRoom({ id, name: grammar.name, document: `${id}.1` }, hashes, first);
    this.monitor.log.info({ room: id }, 'room made');
    return { id, tokens };
  }

  async lease(record: RoomRecord): Promise<Lease> {
    const slot = this.#slots.get(record.id) ?? this.#open(record);
    clearTimeout(slot.idle);
    slot.users++;
    const release = (): void => {
      if (--slot.users === 0) slot.idle = setTimeout(() => this.#forget(record, slot), IDLE_MS).unref();
    };
    try {
      return { room: await slot.room, release };
    } catch (error) {
      this.#forget(record, slot);
      throw error;
    }
  }

  /** Looks at a room's stored history. */
  async read<T>(record: RoomRecord, look: (history: History) => T): Promise<T> {
    const { room, release } = await this.lease(record);
    return room.read(look).finally(release);
  }

  /** Stores what has been received, and then closes the store. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#slots.values()].map(async ({ room }) => (await room).drain()));
    for (const { idle } of this.#slots.values()) clearTimeout(idle);
    this.#slots.clear();
    await this.store.close();
  }

  #open(record: RoomRecord): Slot {
    const { store, monitor } = this;
    const load = async (): Promise<Room> => {
      const { events, updates } = await store.load(record);
      let history: History;
      try {
        history = History.replay(events);
      } catch (cause) {
        throw new Error(`the stored history of room ${record.id} does not replay`, { cause });
      }
      return new Room(record, new Authority(history, updates), store, {
        committed: (events) => events.forEach(({ outcome }) => monitor.events.inc({ outcome })),
        failed: (error) => {
          monitor.log.error({ room: record.id, err: error }, 'room dropped from memory');
          this.#forget(record, slot);
        },
      });
    };
    const slot: Slot = { room: load(), users: 0 };
    this.#slots.set(record.id, slot);
    monitor.rooms.set(this.#slots.size);
    return slot;
  }

  #forget({ id }: RoomRecord, slot: Slot): void {
    if (this.#slots.get(id) === slot) this.#slots.delete(id);
    this.monitor.rooms.set(this.#slots.size);
  }
}
