import type * as Y from 'yjs';
import type { Event } from './event.js';

/** The maps of a room's Yjs document. Clients write `ops`; only the server writes the other two. */
export const OPS = 'ops';
export const LEDGER = 'ledger';
export const META = 'meta';

/** An event as the ledger holds it, under its id. */
export type LedgerEntry = Omit<Event, 'id'>;

/** What a token allows. A viewer reads, and shows a cursor. */
export const ROLES = ['owner', 'edit', 'view'] as const;
export type Role = (typeof ROLES)[number];

/** Why the server closes a socket. A stock client does not come back after any of these. */
export const CLOSE = {
  malformed: 4400,
  badToken: 4401,
  forbidden: 4403,
  noRoom: 4404,
  moved: 4410,
  tooLarge: 4413,
} as const;

/**
 * Sorts ids of `ops` by the Yjs client that wrote each, and then by its clock. Equal documents give the same order,
 * which a map's own key order does not, and one client's operations stay in the order that it wrote them.
 */
export function inWrittenOrder(ops: Y.Map<unknown>, ids: Iterable<string>): string[] {
  // Yjs has no public way to ask who wrote an entry.
  const written = [...ids].flatMap((id) => {
    const item = ops._map.get(id);
    return item && !item.deleted ? [{ id, ...item.lastId }] : [];
  });
  return written.sort((a, b) => a.client - b.client || a.clock - b.clock).map(({ id }) => id);
}
