/** Numbers that can be joined into classes. The least number of a class stands for it. */
export class Partition {
  readonly #parents: number[];

  constructor(size = 0) {
    this.#parents = Array.from({ length: size }, (_, i) => i);
  }

  /** A new number, in a class of its own. */
  add(): number {
    return this.#parents.push(this.#parents.length) - 1;
  }

  find(member: number): number {
    const parents = this.#parents;
    for (; parents[member] !== member; member = parents[member]) parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    const [p, q] = [this.find(a), this.find(b)];
    this.#parents[Math.max(p, q)] = Math.min(p, q);
  }

  /** The items, by the classes of their numbers. */
  group<T>(items: Iterable<readonly [member: number, item: T]>): T[][] {
    const groups = new Map<number, T[]>();
    for (const [member, item] of items)
      if (!groups.get(this.find(member))?.push(item)) groups.set(this.find(member), [item]);
    return [...groups.values()];
  }
}

/** In the order that each key first comes. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The items in order, with those that compare equal together. */
export function runsOf<T>(items: readonly T[], compare: (a: T, b: T) => number): T[][] {
  const runs: T[][] = [];
  for (const item of items.toSorted(compare)) {
    const last = runs.at(-1);
    if (last && compare(last[0], item) === 0) last.push(item);
    else runs.push([item]);
  }
  return runs;
}
