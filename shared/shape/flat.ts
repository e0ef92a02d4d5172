import { Ratio } from '../number/ratio.js';
import { isIndependent, Vec } from './vec.js';

/** A point, a line, a plane or all of space: an origin, and 0 to 3 independent vectors from it. */
export interface Flat {
  readonly origin: Vec;
  readonly vectors: readonly Vec[];
}

export const PLANE: Flat = { origin: Vec.ZERO, vectors: [Vec.X, Vec.Y] };

/** The indices of the first positions that span as much as all of them do. */
export function spanningIndices(positions: readonly Vec[]): number[] {
  const indices = positions.length > 0 ? [0] : [];
  const vectors: Vec[] = [];
  for (let i = 1; i < positions.length && vectors.length < 3; i++) {
    const vector = positions[i].sub(positions[0]);
    if (!isIndependent(vectors, vector)) continue;
    vectors.push(vector);
    indices.push(i);
  }
  return indices;
}

/** The smallest flat that holds the positions. For none, it is the origin. */
export function flatOf(positions: readonly Vec[]): Flat {
  const [origin = Vec.ZERO, ...others] = spanningIndices(positions).map((i) => positions[i]);
  return { origin, vectors: others.map((position) => position.sub(origin)) };
}

export function isHorizontal(vectors: readonly Vec[]): boolean {
  return vectors.every(({ z }) => z === 0);
}

/** A vector at a right angle to `v`, which is not zero. If `v` is horizontal, it is `v` turned left in its plane. */
export function perpendicular(v: Vec): Vec {
  return v.x === 0 && v.y === 0 ? Vec.X : Vec.Z.cross(v);
}

/** Independent vectors and as many perpendicular ones as make them a basis of space. */
export function completeBasis(vectors: readonly Vec[]): Vec[] {
  const [a = Vec.X, b = perpendicular(a), c = a.cross(b)] = vectors;
  return [a, b, c];
}

/** The vectors whose dot products with a vector give its coordinates in a basis of space. */
export function dualBasis([a, b, c]: readonly Vec[]): Vec[] {
  const inverseVolume = Ratio.ONE.div(a.cross(b).dot(c));
  return [b.cross(c), c.cross(a), a.cross(b)].map((normal) => normal.scale(inverseVolume));
}

/** The coordinates of positions in a flat that holds them. Those past the flat's dimension are zero. */
export function coordinatesIn({ origin, vectors }: Flat, positions: readonly Vec[]): Vec[] {
  const [a, b, c] = dualBasis(completeBasis(vectors));
  return positions.map((position) => {
    const offset = position.sub(origin);
    return Vec.fromRatios(a.dot(offset), b.dot(offset), c.dot(offset));
  });
}
