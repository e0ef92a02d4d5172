import type { Role } from '../../shared/history/document.js';
import type { Event } from '../../shared/history/event.js';

export interface RoomRecord {
  readonly id: string;
  readonly name: string;
  /** The name of the room's current Yjs document. */
  readonly document: string;
}

/** Events, and the Yjs update that carries their operations and verdicts. They are stored together or not at all. */
export interface Commit {
  readonly events: readonly Event[];
  readonly update: Uint8Array;
}

/** Where rooms are kept. A promise resolves only once what it wrote would survive a power cut. */
export interface Store {
  createRoom(room: RoomRecord, tokenHashes: Readonly<Record<Role, string>>, first: Commit): Promise<void>;
  findRoom(id: string): Promise<RoomRecord | undefined>;
  findRole(roomId: string, tokenHash: string): Promise<Role | undefined>;
  load(room: RoomRecord): Promise<{ events: unknown[]; updates: Uint8Array[] }>;
  /** Fails, and stores nothing, if the room already has one of the events' `seq`s or ids. */
  commit(room: RoomRecord, commit: Commit): Promise<void>;
  close(): Promise<void>;
}
