import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

/**
 * A shape's digest is the hash of the sum, modulo 2^256, of the hashes of its maximal elements. A sum does not depend
 * on order, and follows a change by subtracting what went and adding what came. `docs/formats.md` has the details.
 */
export const DIGEST_SCHEME = 'sha256-sum/1';

export function hashText(text: string): string {
  return bytesToHex(sha256(utf8ToBytes(text)));
}

export function totalText(total: bigint): string {
  return BigInt.asUintN(256, total).toString(16).padStart(64, '0');
}

export function digestOf(total: bigint): string {
  return hashText(`${DIGEST_SCHEME} ${totalText(total)}`);
}

interface Change<E> {
  readonly from?: Tally<E>;
  readonly removed: Iterable<E>;
  readonly added: Iterable<E>;
}

/** The sum of the hashes of a set of elements, kept as a chain of changes until somebody asks for it. */
export class Tally<E> {
  #state: bigint | Change<E>;
  /** How many elements had still to be hashed when this link was made. */
  readonly #owed: number;

  private constructor(change: Change<E>, owed: number) {
    this.#state = change;
    this.#owed = owed;
  }

  static of<E>(elements: Iterable<E>): Tally<E> {
    return new Tally({ removed: [], added: elements }, 0);
  }

  /** Nothing, once following the chain would cost more than hashing all `size` elements: this bounds its memory. */
  after(removed: readonly E[], added: readonly E[], size: number): Tally<E> | undefined {
    const owed = (typeof this.#state === 'bigint' ? 0 : this.#owed) + removed.length + added.length;
    return owed > size ? undefined : new Tally({ from: this, removed, added }, owed);
  }

  total(key: (element: E) => string): bigint {
    const unsettled: [Tally<E>, Change<E>][] = [];
    let state = this.#state;
    if (typeof state !== 'bigint') unsettled.push([this, state]);
    while (typeof state !== 'bigint' && state.from) {
      const link: Tally<E> = state.from;
      state = link.#state;
      if (typeof state !== 'bigint') unsettled.push([link, state]);
    }
    let total = typeof state === 'bigint' ? state : 0n;
    for (const [link, { removed, added }] of unsettled.reverse()) {
      for (const element of removed) total -= BigInt(`0x${hashText(key(element))}`);
      for (const element of added) total += BigInt(`0x${hashText(key(element))}`);
      link.#state = total;
    }
    return total;
  }
}
