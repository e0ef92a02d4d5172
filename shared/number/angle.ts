import { int } from './int.js';
import { Ratio } from './ratio.js';

/** `cos·|cos|` where it is rational, which for a rational number of degrees is only here (Niven's theorem). */
const RATIONAL = new Map([
  ['0', Ratio.ONE],
  ['30', Ratio.of(3, 4)],
  ['45', Ratio.of(1, 2)],
  ['60', Ratio.of(1, 4)],
  ['90', Ratio.ZERO],
  ['120', Ratio.of(-1, 4)],
  ['135', Ratio.of(-1, 2)],
  ['150', Ratio.of(-3, 4)],
  ['180', Ratio.of(-1)],
]);

/** `atan(1/n)`, in units of `1/one`. */
function arctanOfInverse(n: bigint, one: bigint): bigint {
  let sum = 0n;
  for (let [power, k] = [one / n, 1n]; power !== 0n; power /= -n * n, k += 2n) sum += power / k;
  return sum;
}

/** Bounds on `cos·|cos|` that are `2^-bits` from it. Each term of a series loses one unit, far within the spare bits. */
function bracket({ n, d }: Ratio, bits: number): [Ratio, Ratio] {
  const one = 1n << BigInt(bits + 64);
  const pi = 16n * arctanOfInverse(5n, one) - 4n * arctanOfInverse(239n, one);
  const x = (pi * BigInt(n)) / (180n * BigInt(d));
  let cos = 0n;
  for (let [term, k] = [one, 1n]; term !== 0n; k += 2n) {
    cos += term;
    term = (-term * x * x) / (one * one * k * (k + 1n));
  }
  const value = ((cos * (cos < 0n ? -cos : cos)) / one) >> 62n;
  const unit = int(1n << BigInt(bits + 2));
  return [Ratio.of(int(value - 4n), unit), Ratio.of(int(value + 4n), unit)];
}

/**
 * Compares angles with a number of degrees from 0 to 180, exactly, and so the same in every engine. An angle is given
 * as `cos·|cos|`, which is rational for rational vectors and falls as the angle grows.
 */
export function angleComparer(degrees: Ratio): (signedSquare: Ratio) => number {
  const exact = RATIONAL.get(degrees.toString());
  if (exact) return (signedSquare) => exact.compare(signedSquare);
  const brackets: [Ratio, Ratio][] = [];
  // The two cannot be equal, so some precision tells them apart.
  return (signedSquare) => {
    for (let level = 0; ; level++) {
      const [low, high] = (brackets[level] ??= bracket(degrees, 24 << level));
      if (signedSquare.compare(low) < 0) return 1;
      if (signedSquare.compare(high) > 0) return -1;
    }
  };
}
