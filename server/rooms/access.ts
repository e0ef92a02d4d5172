import { createHash, randomBytes } from 'node:crypto';
import type { Role } from '../../shared/history/document.js';
import type { RoomRecord, Store } from '../store/store.js';

const hash = (purpose: string, secret: string): string =>
  createHash('sha256').update(`${purpose} ${secret}`).digest('hex');

/** Hexadecimal, so that neither starts with a dash that a command line would take for a flag. */
export const newRoomId = (): string => randomBytes(8).toString('hex');
export const newToken = (): string => randomBytes(20).toString('hex');

/** Tokens are random and long, so a plain hash is enough to keep them out of the store. */
export const hashToken = (token: string): string => hash('token', token);

/** The public name of whoever holds a secret. */
export const authorOf = (secret: string): string => hash('author', secret).slice(0, 20);

/** A request that is turned away, with the HTTP status that says why. A socket closes with 4000 more. */
export class Refusal extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 410 | 413,
    message: string,
  ) {
    super(message);
  }
}

export interface Access {
  readonly record: RoomRecord;
  readonly role: Role;
}

/** Throws a `Refusal` unless the token is one of the room's. It never loads the room. */
export async function authorize(store: Store, roomId: string, token: string | undefined): Promise<Access> {
  if (!token) throw new Refusal(401, 'a token for the room is needed');
  const record = await store.findRoom(roomId);
  if (!record) throw new Refusal(404, 'there is no such room');
  const role = await store.findRole(roomId, hashToken(token));
  if (!role) throw new Refusal(401, 'the token is not valid for this room');
  return { record, role };
}
