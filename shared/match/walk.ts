import type { Meter } from './meter.js';

/** One choice in a search. */
export interface Step<T> {
  readonly slot: number;
  candidates(bound: readonly T[]): readonly T[];
  accepts?(candidate: T): boolean;
}

/** A depth-first walk through the ways to bind the slots of some steps, which it writes into `bound`. */
export class Walk<T> {
  readonly #lists: (readonly T[])[] = [];
  readonly #next: number[] = [];
  #depth = 0;

  constructor(
    private readonly steps: readonly Step<T>[],
    private readonly bound: T[],
    private readonly meter: Meter,
  ) {
    this.#enter(0);
  }

  get isDone(): boolean {
    return this.#depth < 0;
  }

  /** Tries one more candidate, and says whether that bound the last slot. */
  advance(): boolean {
    this.meter.step();
    const depth = this.#depth;
    const list = this.#lists[depth];
    if (this.#next[depth] === list.length) {
      this.#depth--;
      return false;
    }
    const [step, candidate] = [this.steps[depth], list[this.#next[depth]++]];
    if (step.accepts?.(candidate) === false) return false;
    this.bound[step.slot] = candidate;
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
