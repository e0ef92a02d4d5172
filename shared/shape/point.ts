import { quote } from '../input/error.js';
import type { Kind, Tree } from './element-set.js';
import type { Vec } from './vec.js';

/** A labelled point. Two labels at one position are two points. */
export class Point {
  constructor(
    readonly at: Vec,
    readonly label: string,
  ) {}

  toString(): string {
    return `the point ${quote(this.label)} at ${this.at}`;
  }
}

/** By label, in UTF-16 code units, and then by position. */
function compare(a: Point, b: Point): number {
  return a.label === b.label ? a.at.compare(b.at) : a.label < b.label ? -1 : 1;
}

const equals = (a: Point, b: Point): boolean => a.label === b.label && a.at.equals(b.at);

function host(tree: Tree<Point>, point: Point): Point | undefined {
  const found = tree.getPairOrNextLower(point)?.[0];
  return found && equals(found, point) ? found : undefined;
}

export const POINTS: Kind<Point> = {
  compare,
  equals,
  host,
  isPlanar: ({ at }) => at.z === 0,
  key: ({ at, label }) => `point ${at.key()} ${label}`,
  merge: (points) => points.filter((point, i) => i === 0 || !equals(points[i - 1], point)),
  touching(tree, point) {
    const found = host(tree, point);
    return found ? [found] : [];
  },
  subtract: (point, others) => (others.length > 0 ? [] : [point]),
  intersect: (point, others) => (others.length > 0 ? [point] : []),
};
