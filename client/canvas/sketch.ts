import type { Element } from '../../shared/shape/element.js';
import { Point } from '../../shared/shape/point.js';
import type { XY } from './view.js';

/** Elements as doubles and from above: all that painting and pointing need, in a form that a worker can send. */
export interface Sketch {
  readonly lines: readonly (readonly [from: XY, to: XY])[];
  readonly points: readonly { readonly at: XY; readonly label: string }[];
}

export function sketchOf(elements: Iterable<Element>): Sketch {
  const flat = ([x, y]: readonly number[]): XY => [x, y];
  const lines: [XY, XY][] = [];
  const points: { at: XY; label: string }[] = [];
  for (const element of elements) {
    if (element instanceof Point) points.push({ at: flat(element.at.floats()), label: element.label });
    else lines.push([flat(element.from.floats()), flat(element.to.floats())]);
  }
  return { lines, points };
}

export function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function distanceToLine(at: XY, from: readonly number[], to: readonly number[]): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = Math.min(1, Math.max(0, ((at[0] - from[0]) * dx + (at[1] - from[1]) * dy) / (dx * dx + dy * dy) || 0));
  return distance(at, [from[0] + along * dx, from[1] + along * dy]);
}

/** The item with the lowest score, if any is within the limit. The first wins a tie. */
export function nearest<T>(items: Iterable<T>, score: (item: T) => number, limit = Infinity): T | undefined {
  let best: T | undefined;
  let lowest = limit;
  for (const item of items) {
    const value = score(item);
    if (value < lowest) [best, lowest] = [item, value];
  }
  return best;
}
