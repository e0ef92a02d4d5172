import type { ShapeGraph } from '../../shared/match/shape-graph.js';
import { int } from '../../shared/number/int.js';
import { Ratio } from '../../shared/number/ratio.js';
import { grow } from '../../shared/shape/box-index.js';
import { endsOf, type Element } from '../../shared/shape/element.js';
import { Line } from '../../shared/shape/line.js';
import { Point } from '../../shared/shape/point.js';
import type { Shape } from '../../shared/shape/shape.js';
import { Vec } from '../../shared/shape/vec.js';
import { distance, distanceToLine, nearest } from './sketch.js';
import type { View, XY } from './view.js';

const REACH_PIXELS = 9;
/** In a drawing too dense to make out, only so many of the lines under the pointer are crossed with each other. */
const MAX_CROSSED = 24;

const corners = new WeakMap<Shape, Vec[]>();

/** Of the planes and solids. */
function cornersOf(shape: Shape): Vec[] {
  const known = corners.get(shape) ?? shape.bodies.corners();
  corners.set(shape, known);
  return known;
}

/** What is under the pointer. Doubles only choose among exact positions and pieces; they never become one. */
export class Pointer {
  /** How near counts as on, in the shape's units. */
  readonly reach: number;

  constructor(
    readonly at: XY,
    private readonly view: View,
    private readonly graph: ShapeGraph,
  ) {
    this.reach = REACH_PIXELS / view.camera.scale;
  }

  /** The nearest end, label, corner or crossing within reach, or else the nearest grid point. It is always in z = 0. */
  snapped(): Vec {
    const elements = this.#near();
    const lines = elements.filter((element) => element instanceof Line).slice(0, MAX_CROSSED);
    const crossings = lines.flatMap((a, i) => lines.slice(0, i).flatMap((b) => a.meeting(b) ?? []));
    const mark = nearest(
      [...elements.flatMap(endsOf), ...crossings, ...cornersOf(this.graph.shape)],
      (it) => distance(this.at, it.floats()),
      this.reach,
    );
    if (mark) return Vec.of(mark.x, mark.y, 0, mark.w);
    const step = this.view.gridStep;
    const [x, y] = this.at.map((value) => Ratio.of(int(BigInt(Math.round(value / step.toFloat())))).mul(step));
    return Vec.fromRatios(x, y);
  }

  /** The label under the pointer, or else the piece of a line between two crossings or ends. */
  piece(): Element | undefined {
    const elements = this.#near();
    const points = elements.filter((element) => element instanceof Point);
    const host = nearest(points.length > 0 ? points : elements, (element) => this.#distanceTo(element));
    if (!(host instanceof Line)) return host;
    const stops = this.graph.stops(host);
    return nearest(
      stops.slice(1).map((to, i) => host.piece(stops[i], to)),
      (piece) => this.#distanceTo(piece),
    );
  }

  /** Pointers along the way from an earlier one to this one, close enough together to skip nothing. */
  trailFrom({ at: from }: Pointer): Pointer[] {
    const count = Math.min(500, Math.max(1, Math.ceil(distance(from, this.at) / this.reach)));
    return Array.from({ length: count }, (_, i) => {
      const along = (axis: number): number => from[axis] + ((this.at[axis] - from[axis]) * (i + 1)) / count;
      return new Pointer([along(0), along(1)], this.view, this.graph);
    });
  }

  #near(): Element[] {
    const [x, y] = this.at;
    const box = grow({ minX: x, minY: y, maxX: x, maxY: y }, this.reach);
    return this.graph.within(box).filter((element) => this.#distanceTo(element) <= this.reach);
  }

  #distanceTo(element: Element): number {
    const [from, to = from] = endsOf(element);
    return distanceToLine(this.at, from.floats(), to.floats());
  }
}
