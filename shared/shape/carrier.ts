import { det, mul } from '../number/int.js';
import { Ratio } from '../number/ratio.js';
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

  compare(other: Carrier): number {
    return this === other ? 0 : this.direction.compare(other.direction) || this.base.compare(other.base);
  }

  equals(other: Carrier): boolean {
    return this.direction.equals(other.direction) && this.base.equals(other.base);
  }

  isParallel(other: Carrier): boolean {
    return this.direction.equals(other.direction);
  }

  has(position: Vec): boolean {
    const { direction: d, base: b } = this;
    const { w } = position;
    const [x, y, z] = [det(position.x, w, b.x, b.w), det(position.y, w, b.y, b.w), det(position.z, w, b.z, b.w)];
    return det(x, y, d.x, d.y) === 0 && det(y, z, d.y, d.z) === 0 && det(z, x, d.z, d.x) === 0;
  }

  /** The foot of the perpendicular from a position. */
  foot(position: Vec): Vec {
    return position.sub(position.sub(this.base).without(this.direction));
  }

  /** The position on this carrier that is nearest to another one, which is not parallel to it. */
  nearestTo(other: Carrier): Vec {
    const across = other.direction.cross(this.direction.cross(other.direction));
    const gap = other.base.sub(this.base);
    const steps = Ratio.of(gap.rawDot(across), mul(gap.w, this.direction.rawDot(across)));
    return this.base.add(this.direction.scale(steps));
  }

  /** Where two carriers cross, unless they are parallel or skew. */
  crossing(other: Carrier): Vec | undefined {
    if (this.isParallel(other)) return undefined;
    const position = this.nearestTo(other);
    return other.has(position) ? position : undefined;
  }

  key(): string {
    return `${this.direction.key()} ${this.base.key()}`;
  }
}
