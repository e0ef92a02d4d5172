import * as z from 'zod/mini';
import type { Grammar, GrammarJSON } from '../../shared/grammar/grammar.js';
import { ROLES, type Role } from '../../shared/history/document.js';
import { InputError } from '../../shared/input/error.js';
import { isRecord } from '../../shared/input/validate.js';

/** A room, and a token for it. */
export interface Address {
  /** `http://HOST:PORT`. */
  server: string;
  id: string;
  token: string;
}

/** The server could not be reached, or said no. */
export class RoomError extends Error {
  override readonly name = 'RoomError';

  constructor(
    message: string,
    /** The HTTP status or the socket's close code, if the server answered. */
    readonly code?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The studio's link for a room. The token comes after `#`, so it is in no request for the page. */
export function roomLink({ server, id, token }: Address): string {
  return `${baseOf(server)}/r/${id}#${token}`;
}

export function parseLink(link: string): Address {
  const [, server, id, token] = /^(https?:\/\/[^#?]+)\/r\/([^/#?]+)\/?(?:\?[^#]*)?#(.+)$/.exec(link.trim()) ?? [];
  if (!server) throw new InputError('a link to a room looks like http://HOST:PORT/r/ID#TOKEN');
  return { server, id, token };
}

export const baseOf = (server: string): string => server.replace(/\/+$/, '');

async function request<Schema extends z.core.$ZodType>(
  server: string,
  path: string,
  init: RequestInit,
  schema: Schema,
): Promise<z.output<Schema>> {
  let response: Response;
  try {
    response = await fetch(baseOf(server) + path, init);
  } catch (cause) {
    throw new RoomError(`cannot reach the server at ${server}`, undefined, { cause });
  }
  const body: unknown = await response.json().catch(() => undefined);
  const result = z.safeParse(schema, body);
  if (response.ok && result.success) return result.data;
  const message =
    isRecord(body) && typeof body.error === 'string'
      ? body.error
      : `${server} did not answer as an Iceray server does (status ${response.status})`;
  throw new RoomError(message, response.status);
}

export interface NewRoom {
  id: string;
  tokens: Record<Role, string>;
}

const newRoomSchema = z.object({
  id: z.string(),
  tokens: z.object({ owner: z.string(), edit: z.string(), view: z.string() }),
});

/** Makes a room, empty or with a grammar's rules and initial shape. The server cannot tell its tokens again. */
export function createRoom(server: string, grammar?: Grammar | GrammarJSON): Promise<NewRoom> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(grammar ?? {}) };
  return request(server, '/api/rooms', init, newRoomSchema);
}

export interface RoomInfo {
  name: string;
  document: string;
  role: Role;
}

const infoSchema = z.object({ name: z.string(), document: z.string(), role: z.enum(ROLES) });

export async function fetchInfo({ server, id, token }: Address): Promise<RoomInfo> {
  if (!/^[!-~]+$/.test(token)) throw new RoomError('the token is not valid for this room', 401);
  return request(
    server,
    `/api/rooms/${encodeURIComponent(id)}`,
    { headers: { authorization: `Bearer ${token}` } },
    infoSchema,
  );
}
