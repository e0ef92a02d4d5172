import { compare, det, div, gcd, lcm, mul, neg, add, sign, type Int } from '../number/int.js';
import { Ratio, toFloat } from '../number/ratio.js';

/** A position or a vector `(x, y, z) / w`, in lowest terms with `w > 0`, so that equal values have equal fields. */
export class Vec {
  static readonly ZERO = new Vec(0, 0, 0, 1);
  static readonly X = new Vec(1, 0, 0, 1);
  static readonly Y = new Vec(0, 1, 0, 1);
  static readonly Z = new Vec(0, 0, 1, 1);

  private constructor(
    readonly x: Int,
    readonly y: Int,
    readonly z: Int,
    readonly w: Int,
  ) {}

  /** `w` must not be zero. */
  static of(x: Int, y: Int, z: Int = 0, w: Int = 1): Vec {
    if (w === 1) return new Vec(x, y, z, 1);
    const common = gcd(gcd(gcd(w, x), y), z);
    const by = w < 0 ? neg(common) : common;
    return by === 1 ? new Vec(x, y, z, w) : new Vec(div(x, by), div(y, by), div(z, by), div(w, by));
  }

  /** For terms that are known to be as they should. */
  static inLowestTerms(x: Int, y: Int, z: Int, w: Int): Vec {
    return new Vec(x, y, z, w);
  }

  static fromRatios(x: Ratio, y: Ratio, z = Ratio.ZERO): Vec {
    if (x.d === 1 && y.d === 1 && z.d === 1) return new Vec(x.n, y.n, z.n, 1);
    const w = lcm(lcm(x.d, y.d), z.d);
    return new Vec(mul(x.n, div(w, x.d)), mul(y.n, div(w, y.d)), mul(z.n, div(w, z.d)), w);
  }

  get isZero(): boolean {
    return this.x === 0 && this.y === 0 && this.z === 0;
  }

  copy(): Vec {
    return new Vec(this.x, this.y, this.z, this.w);
  }

  add(v: Vec): Vec {
    return this.sub(v.neg());
  }

  sub(v: Vec): Vec {
    const { x, y, z, w } = this;
    return Vec.of(det(x, w, v.x, v.w), det(y, w, v.y, v.w), det(z, w, v.z, v.w), mul(w, v.w));
  }

  neg(): Vec {
    return new Vec(neg(this.x), neg(this.y), neg(this.z), this.w);
  }

  scale({ n, d }: Ratio): Vec {
    return Vec.of(mul(this.x, n), mul(this.y, n), mul(this.z, n), mul(this.w, d));
  }

  /** The position at the fraction `t` of the way from this one to `v`. */
  towards(v: Vec, t: Ratio): Vec {
    return this.add(v.sub(this).scale(t));
  }

  /** The dot product of the numerators: it has the sign of the true one, and is the true one for directions. */
  rawDot(v: Vec): Int {
    return add(add(mul(this.x, v.x), mul(this.y, v.y)), mul(this.z, v.z));
  }

  dot(v: Vec): Ratio {
    return Ratio.of(this.rawDot(v), mul(this.w, v.w));
  }

  /** The square of the length, which is rational where the length may not be. */
  norm(): Ratio {
    return this.dot(this);
  }

  cross(v: Vec): Vec {
    const { x, y, z, w } = this;
    return Vec.of(det(y, z, v.y, v.z), det(z, x, v.z, v.x), det(x, y, v.x, v.y), mul(w, v.w));
  }

  /** What is left of this vector without its component along `v`. */
  without(v: Vec): Vec {
    return this.sub(v.scale(this.dot(v).div(v.norm())));
  }

  /** The shortest parallel vector of integers whose first nonzero one is positive. This vector must not be zero. */
  direction(): Vec {
    const { x, y, z } = this;
    const common = gcd(gcd(x, y), z);
    const by = (sign(x) || sign(y) || sign(z)) < 0 ? neg(common) : common;
    return new Vec(div(x, by), div(y, by), div(z, by), 1);
  }

  equals(v: Vec): boolean {
    return this.x === v.x && this.y === v.y && this.z === v.z && this.w === v.w;
  }

  /** By x, then y, then z. Along any carrier this is the order of its direction. */
  compare(v: Vec): number {
    const { x, y, z, w } = this;
    if (w === v.w) return compare(x, v.x) || compare(y, v.y) || compare(z, v.z);
    return compare(mul(x, v.w), mul(v.x, w)) || compare(mul(y, v.w), mul(v.y, w)) || compare(mul(z, v.w), mul(v.z, w));
  }

  ratios(): [Ratio, Ratio, Ratio] {
    return [Ratio.of(this.x, this.w), Ratio.of(this.y, this.w), Ratio.of(this.z, this.w)];
  }

  floats(): [number, number, number] {
    return [toFloat(this.x, this.w), toFloat(this.y, this.w), toFloat(this.z, this.w)];
  }

  /** Equal for equal values. Digests are made of it, so it never changes. */
  key(): string {
    return `${this.x},${this.y},${this.z},${this.w}`;
  }

  toString(): string {
    return `(${this.ratios()
      .slice(0, this.z === 0 ? 2 : 3)
      .join(', ')})`;
  }
}

/** Orders lists of equal length by their first difference. */
export function compareVecs(a: readonly Vec[], b: readonly Vec[]): number {
  for (let i = 0; i < a.length; i++) {
    const order = a[i].compare(b[i]);
    if (order !== 0) return order;
  }
  return 0;
}

/** Whether `v` is not a combination of `basis`, whose own vectors are independent. */
export function isIndependent(basis: readonly Vec[], v: Vec): boolean {
  if (basis.length === 0) return !v.isZero;
  if (basis.length === 1) return !basis[0].cross(v).isZero;
  return basis.length === 2 && basis[0].cross(basis[1]).rawDot(v) !== 0;
}

/** The positions in order, without repeats. */
export function distinct(positions: readonly Vec[]): Vec[] {
  const sorted = positions.toSorted((a, b) => a.compare(b));
  return sorted.filter((position, i) => i === 0 || !position.equals(sorted[i - 1]));
}

/** Equal for equal lists. */
export function keyOf(positions: readonly Vec[]): string {
  return positions.map((position) => position.key()).join(' ');
}

/** The positions, with each gap between two of them cut into equal parts. */
export function subdivide(positions: readonly Vec[], parts: number): Vec[] {
  const after = (from: Vec, to: Vec): Vec[] =>
    Array.from({ length: parts }, (_, i) => from.towards(to, Ratio.of(i + 1, parts)));
  return positions.flatMap((position, i) => (i === 0 ? [position] : after(positions[i - 1], position)));
}
