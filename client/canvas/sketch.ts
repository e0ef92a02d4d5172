import { dotRadius, fillDepth, topsOf } from '../../shared/exchange/look.js';
import type { Element } from '../../shared/shape/element.js';
import { Point } from '../../shared/shape/point.js';
import { Shape } from '../../shared/shape/shape.js';
import type { Vec } from '../../shared/shape/vec.js';
import type { XY } from './view.js';

/** Elements as doubles and from above: all that painting and pointing need, in a form that a worker can send. */
export interface Sketch {
  readonly lines: readonly (readonly [from: XY, to: XY, weight: number])[];
  readonly points: readonly { readonly at: XY; readonly label: string; readonly radius: number }[];
  /** Planes, and the faces of solids that look up. */
  readonly faces: readonly { readonly rings: readonly XY[][]; readonly opacity: number; readonly isSolid: boolean }[];
}

function flat(position: Vec): XY {
  const [x, y] = position.floats();
  return [x, y];
}

export function facesOf(shape: Shape): Sketch['faces'] {
  const { planes, solids } = shape.bodies.outline();
  return [topsOf(solids), planes].flatMap((some) =>
    some.map(({ rings, style }) => ({
      rings: rings.map((ring) => ring.map(flat)),
      opacity: fillDepth(style),
      isSolid: some !== planes,
    })),
  );
}

/** Of a whole shape, or of some points and lines. */
export function sketchOf(subject: Shape | Iterable<Element>): Sketch {
  const lines: [XY, XY, number][] = [];
  const points: Sketch['points'][number][] = [];
  for (const element of subject instanceof Shape ? subject.elements() : subject) {
    const { style } = element;
    if (element instanceof Point) points.push({ at: flat(element.at), label: element.label, radius: dotRadius(style) });
    else lines.push([flat(element.from), flat(element.to), style.weight.toFloat()]);
  }
  return { lines, points, faces: subject instanceof Shape ? facesOf(subject) : [] };
}

/** The lines, and the edges of the faces. */
export function strokesOf({ lines, faces }: Sketch): (readonly [from: XY, to: XY])[] {
  const edges = faces.flatMap(({ rings }) =>
    rings.flatMap((ring) => ring.map((corner, i) => [corner, ring[(i + 1) % ring.length]] as const)),
  );
  return [...lines.map(([from, to]) => [from, to] as const), ...edges];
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
