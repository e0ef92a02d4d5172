import { hashText } from '../shape/digest.js';

/** A seeded stream of choices: the hashes of the seed and a counter, so every engine gives the same ones. */
export class Random {
  #count = 0;

  constructor(private readonly seed: number | string) {}

  /** A whole number from 0 to `size - 1`. */
  below(size: number): number {
    return Number(this.belowBig(BigInt(size)));
  }

  belowBig(size: bigint): bigint {
    return BigInt(`0x${hashText(`${this.seed} ${this.#count++}`)}`) % size;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
