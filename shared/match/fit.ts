import { mul } from '../number/int.js';
import { Ratio } from '../number/ratio.js';
import { completeBasis, flatOf, isHorizontal, perpendicular, spanningIndices, type Flat } from '../shape/flat.js';
import type { Shape } from '../shape/shape.js';
import { Transform } from '../shape/transform.js';
import { isIndependent, Vec } from '../shape/vec.js';
import { isWithin, type MatrixClass } from './classes.js';
import { LinearSolver } from './linear-solver.js';
import type { Pattern } from './pattern.js';

/** The part of `v` that is at right angles to one or two vectors. */
function offFlat(v: Vec, [a, b]: readonly Vec[]): Vec {
  if (!a) return v;
  return b ? v.sub(v.without(a.cross(b))) : v.without(a);
}

/** Reflects `v` in the mirror that swaps two vectors of equal length. */
function reflect(v: Vec, from: Vec, to: Vec): Vec {
  return from.equals(to) ? v : v.towards(v.without(from.sub(to)), Ratio.of(2));
}

/**
 * Turns the places of a part's corners into matrices. The corners fix a map of the part's own flat only. Off it, the
 * map goes on as a similarity would, to either side: as far as the rule's right side needs, and at least to a plane.
 */
export class Fitter {
  /** How many dimensions the part and the right side span together. */
  readonly dimension: number;
  readonly #basis: readonly number[];
  /** The flat's vectors, those towards the right side, and the rest. The added ones are at right angles. */
  readonly #vectors: readonly Vec[];
  readonly #toCoordinates: Transform;
  #solver?: LinearSolver;

  constructor(
    private readonly pattern: Pattern,
    private readonly under: MatrixClass,
    private readonly right: Shape,
  ) {
    const { origin } = pattern.flat;
    const vectors = [...pattern.flat.vectors];
    for (const corner of right.corners()) {
      const offset = corner.sub(origin);
      if (isIndependent(vectors, offset)) vectors.push(offFlat(offset, vectors));
    }
    this.dimension = vectors.length;
    if (vectors.length === 1) vectors.push(perpendicular(vectors[0]));
    if (vectors.length === 2 && isHorizontal(vectors)) vectors.push(Vec.Z);
    this.#basis = spanningIndices(pattern.corners);
    this.#vectors = completeBasis(vectors);
    this.#toCoordinates = Transform.from({ origin, vectors: this.#vectors });
  }

  /** Whether places that suit the part may still have no matrix that suits the right side. */
  get canFail(): boolean {
    return !this.right.isEmpty && (this.dimension > this.pattern.dimension || this.under === 'projective');
  }

  fit(corners: readonly Vec[]): Transform[] {
    const [origin = this.pattern.flat.origin, ...others] = this.#basis.map((corner) => corners[corner]);
    const vectors = others.map((other) => other.sub(origin));
    if (flatOf([origin, ...others]).vectors.length < vectors.length) return [];
    const frames =
      vectors.length === 0 || this.under === 'translation' ? [this.#vectors] : this.#extend({ origin, vectors });
    const transforms = frames.flatMap(
      (frame) => this.#onto({ origin, vectors: frame }, corners)?.after(this.#toCoordinates) ?? [],
    );
    if (this.under !== 'projective') return transforms;
    const isPlanar = this.pattern.shape.isPlanar && this.right.isPlanar && corners.every(({ z }) => z === 0);
    return transforms
      .map(({ entries }) => new Transform(entries, isPlanar))
      .filter((transform) => typeof this.right.map(transform) !== 'string');
  }

  #onto(frame: Flat, corners: readonly Vec[]): Transform | undefined {
    const affine = Transform.onto(frame);
    if (this.under !== 'projective' || corners.length === 0) return affine;
    const onFlat = (this.#solver ??= new LinearSolver(this.pattern, this.under)).through(corners)?.entries;
    if (!onFlat) return undefined;
    // The columns for the added vectors come from the affine map, brought to the same weight at the origin.
    const isAdded = (i: number): boolean => i % 4 >= this.pattern.dimension && i % 4 < 3;
    return new Transform(
      onFlat.map((entry, i) => (isAdded(i) ? mul(affine.entries[i], onFlat[15]) : mul(entry, affine.entries[15]))),
    );
  }

  #extend({ origin, vectors }: Flat): Vec[][] {
    const next = vectors.length;
    if (next === 3) return [[...vectors]];
    const isJudged = next < this.dimension;
    const staysLevel =
      isHorizontal([...this.#vectors.slice(0, 2), ...vectors]) && origin.z === this.pattern.flat.origin.z;
    const image =
      next === 2 && !isJudged && staysLevel
        ? Vec.Z
        : this.#across(vectors, isJudged && isWithin(this.under, 'similarity'));
    if (!image) return [];
    const sides = isJudged || next === 1 ? [image, image.neg()] : [image];
    return sides.flatMap((side) => this.#extend({ origin, vectors: [...vectors, side] }));
  }

  /** The image of the next vector: at right angles to those so far, and scaled as they are, if a rational one is. */
  #across(images: readonly Vec[], mustBeExact: boolean): Vec | undefined {
    const [[a, b], [u, v]] = [this.#vectors, images];
    const source = this.#vectors[images.length];
    const scale = v ? u.cross(v).norm().div(a.cross(b).norm()).roughSqrt() : u.norm().div(a.norm());
    const side = perpendicular(u);
    const normals = v
      ? [u.cross(v)]
      : [side, u.cross(side), u.cross(Vec.X), u.cross(Vec.Y)].filter(({ isZero }) => !isZero);
    const stretch = (normal: Vec): Ratio => source.norm().mul(scale).div(normal.norm());
    for (const normal of normals) {
      const factor = stretch(normal).sqrt();
      if (factor) return normal.scale(factor);
    }
    const factor = v ? undefined : scale.sqrt();
    if (factor) return reflect(source.scale(factor), a.scale(factor), u);
    return mustBeExact ? undefined : normals[0].scale(stretch(normals[0]).roughSqrt());
  }
}
