import { EMPTY_DESIGN, type Operation } from '../../shared/history/operation.js';
import { Shape } from '../../shared/shape/shape.js';
import type { Person } from '../canvas/Cursors.svelte';
import type { XY } from '../canvas/view.js';
import type { Room, Status } from '../connection/room.js';
import type { Edit } from '../tools/tool.js';
import { ownName, rename } from './memory.js';

/** Dark enough for white text. */
const COLOURS = ['#c2255c', '#7048e8', '#0b7285', '#b45309', '#2b7a37', '#9c36b5', '#1864ab', '#c92a2a'];
const CURSOR_EVERY_MS = 40;
const NOTICE_MS = 8000;

/** Presence is whatever another program chose to send. */
function personOf(id: number, { name, cursor }: Record<string, unknown>): Person {
  const isPosition = Array.isArray(cursor) && Number.isFinite(cursor[0]) && Number.isFinite(cursor[1]);
  return {
    id,
    name: (typeof name === 'string' && name.trim().slice(0, 40)) || 'Guest',
    colour: COLOURS[id % COLOURS.length],
    cursor: isPosition ? [Number(cursor[0]), Number(cursor[1])] : undefined,
  };
}

/** A room as reactive state, for the panels. */
export class Session {
  shape = $state.raw(Shape.EMPTY);
  rules = $state.raw(EMPTY_DESIGN.rules);
  seq = $state(0);
  unsaved = $state(0);
  status = $state<Status>('online');
  people = $state.raw<Person[]>([]);
  notice = $state('');
  #name = $state(ownName());
  #cursor?: XY;
  #presenceTimer?: number;
  #noticeTimer?: number;

  constructor(readonly room: Room) {
    room.on('change', () => this.#refresh());
    room.on('status', () => this.#refresh());
    room.on('presence', () => this.#refreshPeople());
    room.on('verdict', ({ reason }) => reason !== undefined && this.tell(`Your change was not applied: ${reason}.`));
    room.on('error', ({ message }) =>
      this.tell(room.status === 'closed' ? `Disconnected: ${message}.` : `Reloading the room: ${message}.`),
    );
    this.#refresh();
    this.#refreshPeople();
    this.#announce();
  }

  get canEdit(): boolean {
    return this.room.role !== 'view' && this.status !== 'closed';
  }

  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    rename((this.#name = name));
    this.#announce();
  }

  /** Returns the operation's id, unless it could not be sent, which the person is then told. */
  send(op: Operation): string | undefined {
    try {
      const id = this.room.send(op);
      this.#refresh();
      return id;
    } catch (error) {
      this.tell(`That could not be sent: ${error instanceof Error ? error.message : error}.`);
      return undefined;
    }
  }

  edit({ erase, draw }: Edit): void {
    this.send({ type: 'edit', erase: erase && Shape.of(erase).toJSON(), draw: draw && Shape.of(draw).toJSON() });
  }

  moveCursor(at: XY | undefined): void {
    this.#cursor = at;
    this.#announce();
  }

  tell(message: string): void {
    this.notice = message;
    clearTimeout(this.#noticeTimer);
    if (this.room.status !== 'closed') this.#noticeTimer = window.setTimeout(() => (this.notice = ''), NOTICE_MS);
  }

  #announce(): void {
    if (this.#presenceTimer !== undefined) return;
    this.#presenceTimer = window.setTimeout(() => {
      this.#presenceTimer = undefined;
      this.room.setPresence({ name: this.#name, cursor: this.#cursor });
    }, CURSOR_EVERY_MS);
  }

  #refresh(): void {
    const { shape, rules, seq, unsaved, status } = this.room;
    Object.assign(this, { shape, rules, seq, unsaved, status });
  }

  #refreshPeople(): void {
    this.people = [...this.room.peers].map(([id, presence]) => personOf(id, presence));
  }
}
