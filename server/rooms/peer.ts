import type { Role } from '../../shared/history/document.js';

/** One socket in a room. */
export interface Peer {
  readonly role: Role;
  readonly author: string;
  send(frame: Uint8Array): void;
  close(code: number, reason: string): void;
}
