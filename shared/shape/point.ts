import { quote } from '../input/error.js';
import type { Kind, Tree } from './element-set.js';
import { runsOf } from './partition.js';
import { Style } from './style.js';
import type { Vec } from './vec.js';

/** A labelled point. Two labels at one position are two points. */
export class Point {
  constructor(
    readonly at: Vec,
    readonly label: string,
    readonly style = Style.PLAIN,
  ) {}

  styled(style: Style): Point {
    return new Point(this.at, this.label, style);
  }

  toString(): string {
    return `the point ${quote(this.label)} at ${this.at}${this.style}`;
  }
}

/** By label, in UTF-16 code units, then by position, and then by layer. */
function compare(a: Point, b: Point): number {
  return a.label === b.label ? a.at.compare(b.at) || a.style.compareLayer(b.style) : a.label < b.label ? -1 : 1;
}

/** The point of a tree with the same label, position and layer, whatever its weight. */
export function hostPoint(tree: Tree<Point>, point: Point): Point | undefined {
  const found = tree.getPairOrNextLower(point)?.[0];
  return found && compare(found, point) === 0 ? found : undefined;
}

export const POINTS: Kind<Point> = {
  compare,
  equals: (a, b) => compare(a, b) === 0 && a.style.compare(b.style) === 0,
  isPlanar: ({ at }) => at.z === 0,
  key: ({ at, label, style }) => `${style.key()}point ${at.key()} ${label}`,
  merge: (points) =>
    runsOf(points, compare).map((run) => run.reduce((a, b) => (b.style.compareWeight(a.style) > 0 ? b : a))),
  touching(tree, point) {
    const found = hostPoint(tree, point);
    return found ? [found] : [];
  },
  subtract: (point, [other]) => (other && other.style.compareWeight(point.style) >= 0 ? [] : [point]),
  intersect: (point, others) => others.map(({ style }) => point.styled(point.style.lighter(style))),
};
