import { Carrier } from './carrier.js';
import type { Kind, Tree } from './element-set.js';
import type { Vec } from './vec.js';

/** A straight line of positive length. `from` comes before `to`. */
export class Line {
  constructor(
    readonly carrier: Carrier,
    readonly from: Vec,
    readonly to: Vec,
  ) {}

  /** The two positions must differ. */
  static between(a: Vec, b: Vec): Line {
    const carrier = Carrier.through(a, b);
    return a.compare(b) < 0 ? new Line(carrier, a, b) : new Line(carrier, b, a);
  }

  /** Whether a position that is known to be on the carrier is on the line, ends included. */
  spans(position: Vec): boolean {
    return this.from.compare(position) <= 0 && position.compare(this.to) <= 0;
  }

  has(position: Vec): boolean {
    return this.spans(position) && this.carrier.has(position);
  }

  /** Whether two lines on different carriers touch or cross. */
  meets(other: Line): boolean {
    const [a, b] = [this.carrier, other.carrier];
    if (this.to.compare(other.from) < 0 || other.to.compare(this.from) < 0 || a.isParallel(b)) return false;
    if (a.side(other.from) * a.side(other.to) > 0 || b.side(this.from) * b.side(this.to) > 0) return false;
    if (a.isPlanar && b.isPlanar) return true;
    const position = a.crossing(b);
    return position !== undefined && this.spans(position) && other.spans(position);
  }

  /** Where they do. */
  meeting(other: Line): Vec | undefined {
    return this.meets(other) ? this.carrier.nearestTo(other.carrier) : undefined;
  }

  toString(): string {
    return `the line from ${this.from} to ${this.to}`;
  }
}

/** By carrier, and then along it. */
function compare(a: Line, b: Line): number {
  return a.carrier.compare(b.carrier) || a.from.compare(b.from);
}

function merge(lines: readonly Line[]): Line[] {
  const merged: Line[] = [];
  for (const line of lines) {
    const last = merged.at(-1);
    if (!last?.carrier.equals(line.carrier) || last.to.compare(line.from) < 0) merged.push(line);
    else if (last.to.compare(line.to) < 0) merged[merged.length - 1] = new Line(last.carrier, last.from, line.to);
  }
  return merged;
}

/**
 * The lines in order, as new objects that lie in that order in memory. Left in the order of a file, the lines of a
 * large shape miss the cache at every step of a walk, which then takes about half as long again.
 */
export function packed(lines: readonly Line[]): Line[] {
  let last: Carrier | undefined;
  return lines
    .toSorted(compare)
    .map(({ carrier, from, to }) => new Line((last = carrier.copy(last)), from.copy(), to.copy()));
}

function touching(tree: Tree<Line>, line: Line): Line[] {
  const found: Line[] = [];
  const before = tree.nextLowerKey(line);
  if (before?.carrier.equals(line.carrier) && before.to.compare(line.from) >= 0) found.push(before);
  tree.forRange(line, new Line(line.carrier, line.to, line.to), true, (within) => {
    found.push(within);
  });
  return found;
}

function host(tree: Tree<Line>, line: Line): Line | undefined {
  const found = tree.getPairOrNextLower(line)?.[0];
  return found?.carrier.equals(line.carrier) && found.to.compare(line.to) >= 0 ? found : undefined;
}

function subtract(line: Line, others: readonly Line[]): Line[] {
  const rest: Line[] = [];
  let start = line.from;
  for (const { from, to } of others) {
    if (to.compare(line.from) <= 0 || from.compare(line.to) >= 0) continue;
    if (start.compare(from) < 0) rest.push(new Line(line.carrier, start, from));
    start = to;
  }
  if (start === line.from) return [line];
  if (start.compare(line.to) < 0) rest.push(new Line(line.carrier, start, line.to));
  return rest;
}

function intersect(line: Line, others: readonly Line[]): Line[] {
  return others.flatMap((other) => {
    const from = line.from.compare(other.from) < 0 ? other.from : line.from;
    const to = line.to.compare(other.to) < 0 ? line.to : other.to;
    return from.compare(to) < 0 ? [new Line(line.carrier, from, to)] : [];
  });
}

export const LINES: Kind<Line> = {
  compare,
  equals: (a, b) => a.from.equals(b.from) && a.to.equals(b.to),
  isPlanar: ({ from, to }) => from.z === 0 && to.z === 0,
  key: ({ from, to }) => `line ${from.key()} ${to.key()}`,
  merge,
  touching,
  host,
  subtract,
  intersect,
};
