import { add, mul, neg, type Int } from '../number/int.js';
import { Carrier } from '../shape/carrier.js';
import { completeBasis, flatOf } from '../shape/flat.js';
import type { Shape } from '../shape/shape.js';
import type { Style } from '../shape/style.js';
import { distinct, Vec } from '../shape/vec.js';
import type { Figure } from './pattern.js';

/** A point, a line or a plane, as the equations `ax + by + cz + d = 0` of planes that meet in it. */
export type Locus = readonly (readonly Int[])[];

/** Some positions of the part, which land on one of these loci of the shape. */
export interface Contact {
  readonly positions: readonly Vec[];
  readonly loci: readonly Locus[];
}

/** The flat through a position that some vectors span. */
export function locusAlong(through: Vec, vectors: readonly Vec[]): Locus {
  const normals = completeBasis(vectors).slice(vectors.length);
  return normals.map((n) => [mul(n.x, through.w), mul(n.y, through.w), mul(n.z, through.w), neg(n.rawDot(through))]);
}

export const locusOf = (figure: Figure): Locus =>
  figure instanceof Carrier ? locusAlong(figure.base, [figure.direction]) : locusAlong(figure, []);

export const normalOf = ([a, b, c]: readonly Int[]): Vec => Vec.of(a, b, c);

export function valueAt(plane: readonly Int[], terms: readonly Int[]): Int {
  return plane.reduce((sum, factor, i) => add(sum, mul(factor, terms[i])), 0);
}

/** The carrier of a plane, of one of its edges, or of a solid's face. */
interface Bound {
  readonly role: 'plane' | 'edge' | 'face';
  readonly style: Style;
  readonly locus: Locus;
  /** Positions that span it. */
  readonly positions: readonly Vec[];
  /** An edge's direction, or else the normal. */
  readonly direction: Vec;
}

const known = new WeakMap<Shape, Bound[]>();

/** Without repeats, and in an order that depends on the shape alone. */
export function boundsIn(shape: Shape): readonly Bound[] {
  const bounds = new Map<string, Bound>();
  const note = (role: Bound['role'], style: Style, corners: readonly Vec[]): void => {
    const { origin, vectors } = flatOf(corners);
    const direction = (role === 'edge' ? vectors[0] : vectors[0].cross(vectors[1])).direction();
    const place = role === 'edge' ? Carrier.along(direction, origin).base.key() : origin.dot(direction);
    const key = `${role} ${direction.key()} ${place} ${style.key()}`;
    const locus =
      role === 'edge'
        ? locusAlong(origin, [direction])
        : [
            [
              ...[direction.x, direction.y, direction.z].map((term) => mul(term, origin.w)),
              neg(direction.rawDot(origin)),
            ],
          ];
    if (!bounds.has(key))
      bounds.set(key, {
        role,
        style,
        locus,
        direction,
        positions: [origin, ...vectors.map((vector) => origin.add(vector))],
      });
  };
  if (!known.has(shape)) {
    const { planes, solids } = shape.bodies.outline();
    for (const { rings, style } of planes) {
      note('plane', style, rings[0]);
      for (const ring of rings) ring.forEach((corner, i) => note('edge', style, [corner, ring[(i + 1) % ring.length]]));
    }
    for (const { faces, style } of solids) for (const [outer] of faces) note('face', style, outer);
    known.set(shape, [...bounds.values()]);
  }
  return known.get(shape) ?? [];
}

/** A bound of the part, with those of the shape that it can land on: of its role and layer, whatever their weight. */
export interface BoundContact extends Contact {
  readonly role: Bound['role'];
  readonly own: Vec;
  readonly seen: readonly Vec[];
}

export function contactsBetween(part: Shape, shape: Shape): BoundContact[] {
  const targets = new Map<string, Pick<BoundContact, 'loci' | 'seen'>>();
  return boundsIn(part).map(({ role, style, positions, direction }) => {
    const key = `${role} ${style.layer}`;
    const like = targets.has(key)
      ? []
      : boundsIn(shape).filter((bound) => bound.role === role && bound.style.layer === style.layer);
    const target = targets.get(key) ?? {
      loci: like.map(({ locus }) => locus),
      seen: distinct(like.map((bound) => bound.direction)),
    };
    targets.set(key, target);
    return { role, positions, own: direction, ...target };
  });
}
