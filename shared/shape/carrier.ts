import { add, compare, det, mul, neg } from '../number/int.js';
import { Vec } from './vec.js';

/** An infinite straight line. Every way to describe one gives the same two fields. */
export class Carrier {
  private constructor(
    /** As `Vec.direction` gives it. */
    readonly direction: Vec,
    /** Where the first coordinate that varies along the carrier is zero. */
    readonly base: Vec,
  ) {}

  /** `direction` must come from `Vec.direction`. */
  static along(direction: Vec, through: Vec): Carrier {
    const axis = direction.x !== 0 ? 'x' : direction.y !== 0 ? 'y' : 'z';
    const [step, at] = [direction[axis], through[axis]];
    const base = Vec.of(
      det(through.x, at, direction.x, step),
      det(through.y, at, direction.y, step),
      det(through.z, at, direction.z, step),
      mul(through.w, step),
    );
    return new Carrier(direction, base);
  }

  /** The two positions must differ. */
  static through(a: Vec, b: Vec): Carrier {
    return Carrier.along(b.sub(a).direction(), a);
  }

  /** An equal carrier that is new in memory, but for what it can share with another. */
  copy(other?: Carrier): Carrier {
    if (!other?.isParallel(this)) return new Carrier(this.direction.copy(), this.base.copy());
    return other.base.equals(this.base) ? other : new Carrier(other.direction, this.base.copy());
  }

  compare(other: Carrier): number {
    return this === other ? 0 : this.direction.compare(other.direction) || this.base.compare(other.base);
  }

  equals(other: Carrier): boolean {
    return this.direction.equals(other.direction) && this.base.equals(other.base);
  }

  isParallel(other: Carrier): boolean {
    return this.direction.equals(other.direction);
  }

  /** Whether it lies in z = 0. */
  get isPlanar(): boolean {
    return this.direction.z === 0 && this.base.z === 0;
  }

  /** Seen from above: 1 for a position on the left, -1 on the right, and 0 in line. */
  side({ x, y, w }: Vec): number {
    const { direction: d, base: b } = this;
    return compare(mul(d.x, det(y, w, b.y, b.w)), mul(d.y, det(x, w, b.x, b.w)));
  }

  has(position: Vec): boolean {
    if (this.isPlanar) return position.z === 0 && this.side(position) === 0;
    const { direction: d, base: b } = this;
    const { w } = position;
    const [x, y, z] = [det(position.x, w, b.x, b.w), det(position.y, w, b.y, b.w), det(position.z, w, b.z, b.w)];
    return det(x, y, d.x, d.y) === 0 && det(y, z, d.y, d.z) === 0 && det(z, x, d.z, d.x) === 0;
  }

  /** The position on this carrier that is nearest to another one, which is not parallel to it. */
  nearestTo(other: Carrier): Vec {
    const { direction: d, base: b } = this;
    const { direction: e, base: c } = other;
    // The normal of the plane that holds the other carrier and the common perpendicular.
    const across = d.z === 0 && e.z === 0 ? Vec.of(neg(e.y), e.x) : e.cross(d.cross(e));
    const steps = det(c.rawDot(across), c.w, b.rawDot(across), b.w);
    const by = mul(c.w, d.rawDot(across));
    return Vec.of(
      add(mul(b.x, by), mul(d.x, steps)),
      add(mul(b.y, by), mul(d.y, steps)),
      add(mul(b.z, by), mul(d.z, steps)),
      mul(b.w, by),
    );
  }

  /** Where two carriers cross, unless they are parallel or skew. */
  crossing(other: Carrier): Vec | undefined {
    if (this.isParallel(other)) return undefined;
    const position = this.nearestTo(other);
    return (this.isPlanar && other.isPlanar) || other.has(position) ? position : undefined;
  }
}
