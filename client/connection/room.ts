import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';
import type { Rule } from '../../shared/grammar/rule.js';
import { admit } from '../../shared/history/admit.js';
import { CLOSE, type Role } from '../../shared/history/document.js';
import type { Event } from '../../shared/history/event.js';
import type { Design, Operation } from '../../shared/history/operation.js';
import { InputError } from '../../shared/input/error.js';
import { isRecord } from '../../shared/input/validate.js';
import type { Shape } from '../../shared/shape/shape.js';
import { fetchInfo, parseLink, RoomError, type Address, type RoomInfo } from './api.js';
import { Emitter } from './emitter.js';
import { Link, type LinkObserver } from './link.js';
import { Outbox } from './outbox.js';

export interface JoinOptions {
  /** A secret that stands for the author. Keep it to be the same author next time; by default it is new. */
  key?: string;
}

/** An offline room reconnects by itself, and takes operations meanwhile. A closed one is finished. */
export type Status = 'online' | 'offline' | 'closed';

export interface RoomEvents {
  /** The shape, the rules, the history or the number of unsaved operations may have changed. */
  change: [];
  /** One of this client's operations has been decided and stored. */
  verdict: [event: Event];
  status: [status: Status];
  presence: [];
  /** The server has refused this client, which closes the room, or the room is reloading to mend a wrong digest. */
  error: [error: RoomError];
}

/** How often a first connection, or a ledger that does not replay, is tried before the room gives up. */
const ATTEMPTS = 3;
const RETRY_MS = 1000;

export const randomId = (): string => bytesToHex(randomBytes(12));

/** A place in a room. */
export class Room {
  readonly #address: Address;
  readonly #key: string;
  readonly #emitter = new Emitter<RoomEvents>();
  readonly #outbox = new Outbox();
  readonly #awaited = new Map<string, { resolve(event: Event): void; reject(error: Error): void }[]>();
  #info: RoomInfo;
  /** The link on show, and one that will take its place once it has caught up. */
  #link: Link;
  #next?: Link;
  #isReloading = false;
  #retry?: ReturnType<typeof setTimeout>;
  #status: Status = 'offline';
  #hasSynced = false;
  #drops = 0;
  #divergences = 0;
  #closedBy?: RoomError;
  #design?: Design;
  #presence: Record<string, unknown> = {};

  /** @internal */
  constructor(address: Address, info: RoomInfo, key: string) {
    [this.#address, this.#info, this.#key] = [address, info, key];
    this.#link = this.#open();
  }

  get id(): string {
    return this.#address.id;
  }

  /** That of the grammar which the room was made from. It may be empty. */
  get name(): string {
    return this.#info.name;
  }

  get role(): Role {
    return this.#info.role;
  }

  get status(): Status {
    return this.#status;
  }

  /** The shape on show: the decided events, and then the operations that have no verdict yet. */
  get shape(): Shape {
    return this.#shown().shape;
  }

  /** The rules on show, by the id of the operation that defined each. */
  get rules(): ReadonlyMap<string, Rule> {
    return this.#shown().rules;
  }

  /** Of the last event that this client has. */
  get seq(): number {
    return this.#link.replica.history.seq;
  }

  /** How many of this client's operations have no verdict yet. */
  get unsaved(): number {
    return this.#outbox.size;
  }

  /** The presence of the others in the room, by their Yjs client ids. It is whatever they say it is. */
  get peers(): ReadonlyMap<number, Record<string, unknown>> {
    return new Map(
      [...this.#link.presence()].filter((entry): entry is [number, Record<string, unknown>] => isRecord(entry[1])),
    );
  }

  /** Returns a function that stops listening. */
  on<Name extends keyof RoomEvents>(name: Name, listener: (...args: RoomEvents[Name]) => void): () => void {
    return this.#emitter.on(name, listener);
  }

  /** Shows an operation at once, sends it when it can, and returns its id. An id that is known is not sent again. */
  send(op: Operation, id: string = randomId()): string {
    if (this.#closedBy) throw this.#closedBy;
    if (this.role === 'view') throw new RoomError('this token can view the room, but not edit it', 403);
    if (/\p{Surrogate}/u.test(id)) throw new InputError('the id holds half of a Unicode surrogate pair');
    const admission = admit(id, op);
    if (admission.fault !== undefined) throw new InputError(admission.fault);
    if (this.#outbox.has(id) || this.#link.replica.history.get(id)) return id;
    this.#outbox.add({ id, ...admission });
    if (!this.#flush()) this.#changed([]);
    return id;
  }

  /** The event of an operation, once the server has stored it. A rejection is an event too. */
  verdict(id: string): Promise<Event> {
    const event = this.#link.replica.history.get(id);
    if (event) return Promise.resolve(event);
    if (this.#closedBy) return Promise.reject(this.#closedBy);
    return new Promise((resolve, reject) =>
      this.#awaited.set(id, [...(this.#awaited.get(id) ?? []), { resolve, reject }]),
    );
  }

  /** The events from `first` to `last`, both included; by default, all. */
  async events(first = 1, last = this.seq): Promise<Event[]> {
    return this.#link.replica.history.events.slice(Math.max(0, first - 1), Math.max(0, last));
  }

  /** The shape after the event `seq`. */
  async shapeAt(seq: number): Promise<Shape> {
    return this.#link.replica.history.shapeAt(seq);
  }

  /** Tells the others something that is not stored, such as a name and a cursor. It must be JSON. */
  setPresence(state: Record<string, unknown>): void {
    this.#presence = state;
    this.#link.setPresence(state);
  }

  /** Leaves the room. Operations that have no verdict may or may not have reached the server. */
  close(): void {
    this.#end(new RoomError('the room was closed'));
  }

  #shown(): Design {
    return (this.#design ??= this.#link.replica.design(this.#outbox.unsent()));
  }

  #flush(): boolean {
    const operations = this.#isReloading || this.#closedBy ? [] : this.#outbox.take();
    if (operations.length > 0) this.#link.write(operations);
    return operations.length > 0;
  }

  #changed(events: readonly Event[]): void {
    this.#design = undefined;
    const own = events.filter(({ id }) => this.#outbox.acknowledge(id));
    for (const event of events) {
      for (const { resolve } of this.#awaited.get(event.id) ?? []) resolve(event);
      this.#awaited.delete(event.id);
    }
    // Later, so that nothing writes to the document from inside one of its own transactions.
    queueMicrotask(() => {
      this.#flush();
      for (const event of own) this.#emitter.emit('verdict', event);
      this.#emitter.emit('change');
    });
  }

  #open(): Link {
    const isLive = (): boolean => !this.#closedBy && link === (this.#isReloading ? this.#next : this.#link);
    const live =
      <Args extends unknown[]>(handle: (...args: Args) => void) =>
      (...args: Args): void => {
        if (isLive()) handle(...args);
      };
    const observer: LinkObserver = {
      changed: live((events) => this.#isReloading || this.#changed(events)),
      diverged: live((cause) => {
        const error = new RoomError(`this client disagrees with the ledger at ${cause.message}`, undefined, { cause });
        if (++this.#divergences >= ATTEMPTS) return this.#fail(error);
        this.#emitter.emit('error', error);
        this.#reload();
      }),
      synced: live(() => this.#synced(link)),
      dropped: live(() => {
        if (this.#hasSynced || ++this.#drops < ATTEMPTS) return this.#setStatus('offline');
        this.#fail(new RoomError(`cannot open a WebSocket to ${this.#address.server}`));
      }),
      refused: live((error) => (error.code === CLOSE.moved ? this.#reload() : this.#fail(error))),
      presenceChanged: live(() => this.#emitter.emit('presence')),
    };
    const link: Link = new Link(this.#address, this.#info.document, this.#key, observer);
    link.setPresence(this.#presence);
    return link;
  }

  #synced(link: Link): void {
    if (this.#isReloading) {
      [this.#link, this.#next, this.#isReloading] = [link, undefined, false];
      this.#outbox.rewind();
      this.#changed(link.replica.history.events);
      link.setPresence(this.#presence);
      this.#flush();
      this.#emitter.emit('presence');
    }
    [this.#hasSynced, this.#divergences] = [true, 0];
    this.#setStatus('online');
  }

  /** Starts again from a fresh document. The old one stays on show until the new one has caught up. */
  #reload(): void {
    (this.#next ?? this.#link).close();
    const wait = this.#isReloading ? RETRY_MS : 0;
    [this.#next, this.#isReloading] = [undefined, true];
    this.#setStatus('offline');
    this.#retry = setTimeout(() => {
      fetchInfo(this.#address).then(
        (info) => {
          if (this.#closedBy) return;
          this.#info = info;
          this.#next = this.#open();
        },
        (error: RoomError) => {
          if (error.code !== undefined && error.code < 500) this.#fail(error);
          else if (!this.#closedBy) this.#reload();
        },
      );
    }, wait);
  }

  #setStatus(status: Status): void {
    if (status === this.#status) return;
    this.#status = status;
    this.#emitter.emit('status', status);
  }

  #fail(error: RoomError): void {
    if (this.#closedBy) return;
    this.#end(error);
    this.#emitter.emit('error', error);
  }

  #end(reason: RoomError): void {
    if (this.#closedBy) return;
    this.#closedBy = reason;
    clearTimeout(this.#retry);
    (this.#next ?? this.#link).close();
    for (const { reject } of [...this.#awaited.values()].flat()) reject(reason);
    this.#awaited.clear();
    this.#setStatus('closed');
  }
}

/** Joins a room by its link or address, and resolves once it shows the room as it is now. */
export async function joinRoom(where: string | Address, { key = randomId() }: JoinOptions = {}): Promise<Room> {
  const address = typeof where === 'string' ? parseLink(where) : where;
  const room = new Room(address, await fetchInfo(address), key);
  await new Promise<void>((resolve, reject) => {
    room.on('status', (status) => status === 'online' && resolve());
    room.on('error', (error) => room.status === 'closed' && reject(error));
  });
  return room;
}
