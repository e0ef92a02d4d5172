import { Line, LINES } from './line.js';
import { Point, POINTS } from './point.js';
import type { Vec } from './vec.js';

export type Element = Point | Line;

/** A point's position, or a line's two ends. */
export function endsOf(element: Element): Vec[] {
  return element instanceof Point ? [element.at] : [element.from, element.to];
}

/** The canonical order: points, then lines. */
export function compareElements(a: Element, b: Element): number {
  if (a instanceof Line) return b instanceof Line ? LINES.compare(a, b) : 1;
  return b instanceof Point ? POINTS.compare(a, b) : -1;
}
