import { abs, add, compare, det, div, gcd, mul, neg, sign, type Int } from '../../number/int.js';
import { toFloat } from '../../number/ratio.js';
import { Vec } from '../vec.js';
import { boundsOf, down, HUGE, isClamped, up, type Bounds } from './bounds.js';
import { Vertex } from './edge.js';

/** For each axis, the two that follow it round, and then itself. */
const FRAMES = [
  [1, 2, 0],
  [2, 0, 1],
  [0, 1, 2],
] as const;

/**
 * An infinite plane. Its own coordinates are two of x, y and z: it leaves out the axis that it is steepest to, the later
 * one in a tie. Its normal points along that axis, so anticlockwise in its own coordinates is anticlockwise about it.
 */
export class PlaneCarrier {
  static readonly GROUND = new PlaneCarrier([0, 0, 1, 0], 2);

  private constructor(
    /** `ax + by + cz + d = 0`, in lowest terms. */
    readonly terms: readonly Int[],
    readonly axis: number,
  ) {}

  /** The plane through a position at right angles to a vector, and whether that vector points as its normal does. */
  static at(position: Vec, { x, y, z }: Vec): [PlaneCarrier, number] {
    const axis = abs(z) >= abs(x) && abs(z) >= abs(y) ? 2 : abs(y) >= abs(x) ? 1 : 0;
    const terms = [mul(x, position.w), mul(y, position.w), mul(z, position.w), neg(position.rawDot(Vec.of(x, y, z)))];
    const facing = sign(terms[axis]);
    const common = mul(facing, terms.reduce(gcd));
    return [
      new PlaneCarrier(
        terms.map((term) => div(term, common)),
        axis,
      ),
      facing,
    ];
  }

  get normal(): Vec {
    return Vec.of(this.terms[0], this.terms[1], this.terms[2]);
  }

  compare(other: PlaneCarrier): number {
    if (this === other) return 0;
    const [p, q] = [this.terms, other.terms];
    return compare(p[0], q[0]) || compare(p[1], q[1]) || compare(p[2], q[2]) || compare(p[3], q[3]);
  }

  key(): string {
    return this.terms.join();
  }

  /** 1 on the side that the normal points to, -1 on the other, and 0 on the plane. */
  side({ x, y, z, w }: Vec): number {
    const [a, b, c, d] = this.terms;
    return sign(add(add(mul(a, x), mul(b, y)), add(mul(c, z), mul(d, w))));
  }

  /** A position on the plane, in its own coordinates. */
  flatten({ x, y, z, w }: Vec): Vertex {
    if (this.axis === 2) return new Vertex(x, y, w, z === 0 || w === 1).reduced();
    return (this.axis === 1 ? new Vertex(z, x, w) : new Vertex(y, z, w)).reduced();
  }

  lift(vertex: Vertex): Vec {
    if (this.compare(PlaneCarrier.GROUND) === 0) {
      const { x, y, w } = vertex.reduced();
      return Vec.inLowestTerms(x, y, 0, w);
    }
    const [x, y, z, w] = this.#raised(vertex);
    return Vec.of(x, y, z, w);
  }

  /** A vertex of another plane that lies on this one too, in this one's coordinates. It is not reduced. */
  adopt(vertex: Vertex, from: PlaneCarrier): Vertex {
    if (from.axis === this.axis) return vertex;
    const terms = from.#raised(vertex);
    const [u, v] = FRAMES[this.axis];
    return new Vertex(terms[u], terms[v], terms[3]);
  }

  /** `[a, b, c]` such that `au + bv + c`, in this plane's coordinates, has the sign of `other.side`. */
  trace(other: PlaneCarrier): [Int, Int, Int] {
    const [p, q] = [this.terms, other.terms];
    const [u, v, h] = FRAMES[this.axis];
    return [det(p[h], p[u], q[h], q[u]), det(p[h], p[v], q[h], q[v]), det(p[h], p[3], q[h], q[3])];
  }

  /** Bounds in space of the part of the plane that is over a box in its own coordinates. */
  liftBounds(box: Bounds): Bounds {
    const [u, v, h] = FRAMES[this.axis];
    const [a, b, c] = [u, v, 3].map((term) => -toFloat(this.terms[term], this.terms[h]));
    const [x0, x1, y0, y1] = [a * box.minX, a * box.maxX, b * box.minY, b * box.maxY];
    const doubt = (Math.abs(x0) + Math.abs(x1) + Math.abs(y0) + Math.abs(y1) + Math.abs(c)) * 1e-14;
    const isKnown = Math.abs(c) < HUGE && !(isClamped(box) && (this.terms[u] !== 0 || this.terms[v] !== 0));
    const [low, high] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    [low[u], low[v], low[h]] = [
      box.minX,
      box.minY,
      isKnown ? down(Math.min(x0, x1) + Math.min(y0, y1) + c - doubt) : -HUGE,
    ];
    [high[u], high[v], high[h]] = [
      box.maxX,
      box.maxY,
      isKnown ? up(Math.max(x0, x1) + Math.max(y0, y1) + c + doubt) : HUGE,
    ];
    return boundsOf(low[0], low[1], low[2], high[0], high[1], high[2]);
  }

  flattenBounds({ minX, minY, minZ, maxX, maxY, maxZ }: Bounds): Bounds {
    if (this.axis === 2) return boundsOf(minX, minY, 0, maxX, maxY, 0);
    return this.axis === 1 ? boundsOf(minZ, minX, 0, maxZ, maxX, 0) : boundsOf(minY, minZ, 0, maxY, maxZ, 0);
  }

  #raised({ x, y, w }: Vertex): Int[] {
    const { terms } = this;
    const [u, v, h] = FRAMES[this.axis];
    const raised = [0, 0, 0, mul(w, terms[h])];
    raised[u] = mul(x, terms[h]);
    raised[v] = mul(y, terms[h]);
    raised[h] = neg(add(add(mul(terms[u], x), mul(terms[v], y)), mul(terms[3], w)));
    return raised;
  }
}
