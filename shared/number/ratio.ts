import * as I from './int.js';
import type { Int } from './int.js';

/** A number as JSON holds it: a safe integer, or a reduced `"p/q"`. */
export type NumberJSON = number | string;

/** A rational number in lowest terms, with `d > 0`. */
export class Ratio {
  static readonly ZERO = new Ratio(0, 1);
  static readonly ONE = new Ratio(1, 1);

  private constructor(
    readonly n: Int,
    readonly d: Int,
  ) {}

  /** `d` must not be zero. */
  static of(n: Int, d: Int = 1): Ratio {
    if (d === 1 || n === 0) return new Ratio(n, 1);
    const divisor = d < 0 ? I.neg(I.gcd(n, d)) : I.gcd(n, d);
    return new Ratio(I.div(n, divisor), I.div(d, divisor));
  }

  get sign(): number {
    return I.sign(this.n);
  }

  add(other: Ratio): Ratio {
    return Ratio.of(I.add(I.mul(this.n, other.d), I.mul(other.n, this.d)), I.mul(this.d, other.d));
  }

  sub(other: Ratio): Ratio {
    return Ratio.of(I.det(this.n, this.d, other.n, other.d), I.mul(this.d, other.d));
  }

  mul(other: Ratio): Ratio {
    return Ratio.of(I.mul(this.n, other.n), I.mul(this.d, other.d));
  }

  div(other: Ratio): Ratio {
    return Ratio.of(I.mul(this.n, other.d), I.mul(this.d, other.n));
  }

  neg(): Ratio {
    return new Ratio(I.neg(this.n), this.d);
  }

  compare(other: Ratio): number {
    return I.compare(I.mul(this.n, other.d), I.mul(other.n, this.d));
  }

  equals(other: Ratio): boolean {
    return this.n === other.n && this.d === other.d;
  }

  /** The square root, if it is rational. */
  sqrt(): Ratio | undefined {
    if (this.n < 0) return undefined;
    const n = I.floorSqrt(this.n);
    if (I.mul(n, n) !== this.n) return undefined;
    const d = I.floorSqrt(this.d);
    return I.mul(d, d) === this.d ? new Ratio(n, d) : undefined;
  }

  /** The square root if it is rational, and otherwise a short fraction within 1% of it. */
  roughSqrt(): Ratio {
    return this.sqrt() ?? Ratio.of(I.floorSqrt(I.mul(I.mul(this.n, this.d), 10_000)), I.mul(this.d, 100));
  }

  toFloat(): number {
    return toFloat(this.n, this.d);
  }

  toString(): string {
    return this.d === 1 ? String(this.n) : `${this.n}/${this.d}`;
  }

  toJSON(): NumberJSON {
    if (this.d === 1) return typeof this.n === 'number' ? this.n : `${this.n}/1`;
    return this.toString();
  }
}

/** `n / d` to within a few units in the last place, however long the terms are. */
export function toFloat(n: Int, d: Int): number {
  if (typeof n === 'number' && typeof d === 'number') return n / d;
  const [top, bottom] = [Number(n), Number(d)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  if (n === 0) return 0;
  const [topShift, bottomShift] = [I.bitLength(n) - 80, I.bitLength(d) - 80];
  const leading = Number(BigInt(n) >> BigInt(topShift)) / Number(BigInt(d) >> BigInt(bottomShift));
  // In two halves, so that the power overflows only when the result does.
  const half = 2 ** ((topShift - bottomShift) / 2);
  return leading * half * half;
}

/** Scales fractions to integers: the numerators over their least common denominator, and that denominator. */
export function overCommonDenominator(values: readonly Ratio[]): [Int[], Int] {
  const common = values.reduce<Int>((sofar, { d }) => I.lcm(sofar, d), 1);
  return [values.map(({ n, d }) => I.mul(n, I.div(common, d))), common];
}

/** By halves, so that the long common denominators come only at the end. */
export function sumOf(terms: readonly Ratio[]): Ratio {
  if (terms.length <= 1) return terms[0] ?? Ratio.ZERO;
  const half = terms.length >> 1;
  return sumOf(terms.slice(0, half)).add(sumOf(terms.slice(half)));
}
