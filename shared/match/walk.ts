import type { Target } from './pattern.js';

/** One choice in a search. */
export interface Step {
  readonly slot: number;
  candidates(bound: readonly Target[]): readonly Target[];
}

/** A depth-first walk through the ways to bind the slots of some steps, which it writes into `bound`. */
export class Walk {
  readonly #lists: (readonly Target[])[] = [];
  readonly #next: number[] = [];
  #depth = 0;

  constructor(
    private readonly steps: readonly Step[],
    private readonly bound: Target[],
  ) {
    this.#enter(0);
  }

  get isDone(): boolean {
    return this.#depth < 0;
  }

  /** Tries one more candidate, and says whether that bound the last slot. */
  advance(): boolean {
    const depth = this.#depth;
    const list = this.#lists[depth];
    if (this.#next[depth] === list.length) {
      this.#depth--;
      return false;
    }
    this.bound[this.steps[depth].slot] = list[this.#next[depth]++];
    if (depth === this.steps.length - 1) return true;
    this.#enter(depth + 1);
    return false;
  }

  #enter(depth: number): void {
    this.#depth = depth;
    this.#lists[depth] = this.steps[depth].candidates(this.bound);
    this.#next[depth] = 0;
  }
}
