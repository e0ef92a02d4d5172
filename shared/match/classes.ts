import { Ratio } from '../number/ratio.js';
import { isHorizontal, PLANE, type Flat } from '../shape/flat.js';
import type { Transform } from '../shape/transform.js';

export const TRANSFORM_CLASSES = ['translation', 'isometry', 'similarity', 'affine', 'projective', 'topology'] as const;

/** The transformations that a search or a rule allows. Each class holds those before it. */
export type TransformClass = (typeof TRANSFORM_CLASSES)[number];

/** A class whose members are matrices. */
export type MatrixClass = Exclude<TransformClass, 'topology'>;

/** Whether every member of `under` is in `wider`. */
export function isWithin(under: TransformClass, wider: TransformClass): boolean {
  return TRANSFORM_CLASSES.indexOf(under) <= TRANSFORM_CLASSES.indexOf(wider);
}

/** The narrowest class that holds a transformation, which is not singular on the flat, as a map of that flat. */
function classOn(transform: Transform, flat: Flat): MatrixClass {
  const { origin, vectors } = flat;
  const start = transform.apply(origin);
  if (!start || !transform.isAffineOn(flat)) return 'projective';
  const images = vectors.map((vector) => (transform.apply(origin.add(vector)) ?? start).sub(start));
  if (images.every((image, i) => image.equals(vectors[i]))) return 'translation';
  const scale = images[0].norm().div(vectors[0].norm());
  const keepsAngles = images.every((a, i) =>
    images.every((b, j) => a.dot(b).equals(vectors[i].dot(vectors[j]).mul(scale))),
  );
  return !keepsAngles ? 'affine' : scale.equals(Ratio.ONE) ? 'isometry' : 'similarity';
}

export const NOUNS: Record<MatrixClass, string> = {
  translation: 'a translation',
  isometry: 'an isometry',
  similarity: 'a similarity',
  affine: 'an affine map',
  projective: 'a projection',
};

/**
 * Why a transformation is not in a class, or nothing if it is. Only what it does to `flat`, which holds both sides of
 * a rule, is judged; a 3 by 3 matrix is a map of the whole plane, and is judged there.
 */
export function classFault(transform: Transform, under: MatrixClass, flat: Flat): string | undefined {
  const judged = transform.isPlanar && isHorizontal(flat.vectors) ? PLANE : flat;
  if (transform.isSingularOn(transform.isPlanar ? PLANE : flat)) return 'the matrix is singular';
  const found = classOn(transform, judged);
  return isWithin(found, under) ? undefined : `the matrix is ${NOUNS[found]}, not ${NOUNS[under]}`;
}
