import Database from 'better-sqlite3';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Role } from '../../shared/history/document.js';
import { InputError } from '../../shared/input/error.js';
import type { Commit, RoomRecord, Store } from './store.js';

/** Entry `n` takes a store from version `n` to `n + 1`. A released entry never changes. */
const MIGRATIONS = [
  `CREATE TABLE rooms (id TEXT PRIMARY KEY, name TEXT NOT NULL, document TEXT NOT NULL, created TEXT NOT NULL) STRICT;
   CREATE TABLE tokens (hash TEXT PRIMARY KEY, room TEXT NOT NULL REFERENCES rooms, role TEXT NOT NULL) STRICT;
   CREATE TABLE events (
     room TEXT NOT NULL REFERENCES rooms, seq INTEGER NOT NULL, id TEXT NOT NULL, event TEXT NOT NULL,
     PRIMARY KEY (room, seq), UNIQUE (room, id)
   ) STRICT;
   CREATE TABLE updates (
     n INTEGER PRIMARY KEY, room TEXT NOT NULL REFERENCES rooms, document TEXT NOT NULL, data BLOB NOT NULL
   ) STRICT;
   CREATE INDEX updates_by_document ON updates (document, n);`,
];

function open(path: string): Database.Database {
  const db = new Database(path);
  try {
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    db.transaction(() => {
      const version = Number(db.pragma('user_version', { simple: true }));
      if (version > MIGRATIONS.length) {
        throw new Error(`it has version ${version}, from a newer Iceray; this one reads up to ${MIGRATIONS.length}`);
      }
      for (const migration of MIGRATIONS.slice(version)) db.exec(migration);
      db.pragma(`user_version = ${MIGRATIONS.length}`);
    }).immediate();
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function prepare(db: Database.Database) {
  return {
    addRoom: db.prepare<[string, string, string, string]>('INSERT INTO rooms VALUES (?, ?, ?, ?)'),
    addToken: db.prepare<[string, string, string]>('INSERT INTO tokens VALUES (?, ?, ?)'),
    addEvent: db.prepare<[string, number, string, string]>('INSERT INTO events VALUES (?, ?, ?, ?)'),
    addUpdate: db.prepare<[string, string, Uint8Array]>('INSERT INTO updates (room, document, data) VALUES (?, ?, ?)'),
    room: db.prepare<[string], RoomRecord>('SELECT id, name, document FROM rooms WHERE id = ?'),
    role: db.prepare<[string, string], Role>('SELECT role FROM tokens WHERE room = ? AND hash = ?').pluck(),
    events: db.prepare<[string], string>('SELECT event FROM events WHERE room = ? ORDER BY seq').pluck(),
    updates: db.prepare<[string], Buffer>('SELECT data FROM updates WHERE document = ? ORDER BY n').pluck(),
  };
}

export class SqliteStore implements Store {
  readonly #db: Database.Database;
  readonly #sql: ReturnType<typeof prepare>;

  /** Makes the folder and the database if they are not there. */
  constructor(folder: string) {
    const path = join(folder, 'iceray.sqlite');
    try {
      mkdirSync(folder, { recursive: true });
      this.#db = open(path);
      this.#sql = prepare(this.#db);
    } catch (error) {
      throw new InputError(`cannot open the store: ${error instanceof Error ? error.message : error}`, path);
    }
  }

  async createRoom(room: RoomRecord, tokenHashes: Readonly<Record<Role, string>>, first: Commit): Promise<void> {
    this.#db.transaction(() => {
      this.#sql.addRoom.run(room.id, room.name, room.document, new Date().toISOString());
      for (const [role, hash] of Object.entries(tokenHashes)) this.#sql.addToken.run(hash, room.id, role);
      this.#write(room, first);
    })();
  }

  async findRoom(id: string): Promise<RoomRecord | undefined> {
    return this.#sql.room.get(id);
  }

  async findRole(roomId: string, tokenHash: string): Promise<Role | undefined> {
    return this.#sql.role.get(roomId, tokenHash);
  }

  async load({ id, document }: RoomRecord): Promise<{ events: unknown[]; updates: Uint8Array[] }> {
    return this.#db.transaction(() => ({
      events: this.#sql.events.all(id).map((event): unknown => JSON.parse(event)),
      updates: this.#sql.updates.all(document),
    }))();
  }

  async commit(room: RoomRecord, commit: Commit): Promise<void> {
    this.#db.transaction(() => this.#write(room, commit))();
  }

  async close(): Promise<void> {
    this.#db.close();
  }

  #write({ id, document }: RoomRecord, { events, update }: Commit): void {
    for (const event of events) this.#sql.addEvent.run(id, event.seq, event.id, JSON.stringify(event));
    this.#sql.addUpdate.run(id, document, update);
  }
}
