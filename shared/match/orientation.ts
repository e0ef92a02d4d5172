import { Ratio } from '../number/ratio.js';
import type { Vec } from '../shape/vec.js';

/** A direction of the part, and those of the shape that it may be turned to. */
export interface Sighting {
  readonly own: Vec;
  readonly seen: readonly Vec[];
}

/** The square of the cosine of the angle between two vectors. */
function angleBetween(a: Vec, b: Vec): Ratio {
  const dot = a.dot(b);
  return dot.mul(dot).div(a.norm().mul(b.norm()));
}

/** Three vectors at right angles. For a flat part, the second of the two is its normal, and the first two span it. */
function frameOf(first: Vec, second: Vec, isFlat: boolean): Vec[] {
  const side = first.cross(second);
  return isFlat ? [first, side] : [first, side, first.cross(side)];
}

/** A similarity's linear part, as a frame of the part and its image. */
export interface Orientation {
  readonly from: readonly Vec[];
  readonly to: readonly Vec[];
}

/**
 * The rational similarities, up to their scale, that turn two directions to two that are seen, with a pause
 * (`undefined`) after each pair that is tried. With `keepsSize`, their scale is 1.
 */
export function* orientations(
  first: Sighting,
  second: Sighting,
  isFlat: boolean,
  keepsSize: boolean,
): Generator<Orientation | undefined, void> {
  const angle = angleBetween(first.own, second.own);
  if (angle.equals(Ratio.ONE)) return;
  const from = frameOf(first.own, second.own, isFlat);
  for (const a of first.seen) {
    for (const b of second.seen) {
      yield undefined;
      if (a.isZero || b.isZero || !angleBetween(a, b).equals(angle)) continue;
      const scale = keepsSize ? Ratio.ONE : a.norm().div(first.own.norm());
      let frames: Vec[][] = [[]];
      frameOf(a, b, isFlat).forEach((vector, i) => {
        const factor = from[i].norm().mul(scale).div(vector.norm()).sqrt();
        // Where the scale is free, its sign turns the first vector round.
        const choices = !factor ? [] : i === 0 && !keepsSize ? [factor] : [factor, factor.neg()];
        frames = frames.flatMap((frame) => choices.map((choice) => [...frame, vector.scale(choice)]));
      });
      for (const to of frames) yield { from, to };
    }
  }
}
