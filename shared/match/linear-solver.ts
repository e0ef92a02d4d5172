import { Equations } from '../number/equations.js';
import { mul, neg, type Int } from '../number/int.js';
import { Carrier } from '../shape/carrier.js';
import { completeBasis, coordinatesIn, flatOf, spanningIndices, type Flat } from '../shape/flat.js';
import { Transform } from '../shape/transform.js';
import { Vec } from '../shape/vec.js';
import type { Figure, Pattern, Placing, Solver } from './pattern.js';

const AXES = [Vec.X, Vec.Y, Vec.Z];

/**
 * Affine and projective maps. "This corner lands on that position" and "this line lands on that carrier" are linear
 * in the entries of the matrix, so the maps that fit are the solutions of a system of equations.
 *
 * The unknown matrix takes coordinates in the part's own flat to space. It has four rows, and one column for each of
 * the flat's dimensions and one for the weight, so nothing off the flat counts as freedom.
 */
export class LinearSolver implements Solver {
  readonly #coordinates: readonly Vec[];
  readonly #domain: Flat;
  readonly #columns: number;
  readonly #start: Equations;
  /** The nullity that is left when every corner is pinned: a triangle is kept by many projections. */
  readonly #least: number;
  /** Equations that pick, among maps that agree on all corners, the one nearest to being affine. */
  readonly #tieBreaks: Int[][] = [];

  constructor(
    private readonly pattern: Pattern,
    private readonly under: 'affine' | 'projective',
  ) {
    const { dimension, flat, corners } = pattern;
    this.#coordinates = coordinatesIn(flat, corners);
    this.#domain = { origin: Vec.ZERO, vectors: AXES.slice(0, dimension) };
    this.#columns = dimension + 1;
    const keepsParallels = this.#domain.vectors.map(({ x, y, z }) => this.#onPlane([x, y, z, 0], [0, 0, 0, 1]));
    this.#start = new Equations(4 * this.#columns).with(under === 'affine' ? keepsParallels : []);
    let pinned = this.#pinned(corners);
    this.#least = pinned.nullity;
    for (const { x, y, z } of this.#coordinates) {
      // The first corner is the flat's origin, so this says that the two corners have one weight.
      const equation = this.#onPlane([x, y, z, 0], [0, 0, 0, 1]);
      const next = pinned.with([equation]);
      if (next.rank > pinned.rank) this.#tieBreaks.push(equation);
      pinned = next;
    }
  }

  /** In how many independent ways a map of the flat can vary while all corners stay in their places. */
  get looseness(): number {
    return this.#least - 1;
  }

  freedom(slots: readonly number[]): number {
    return this.#system(slots, this.pattern.figures(slots)).nullity - this.#least;
  }

  prepare(slots: readonly number[]): (images: readonly Figure[]) => Placing[] {
    const direct = this.under === 'affine' && this.#prepareFromPositions(slots);
    if (direct) return direct;
    return (images) => {
      const transform = this.#solve(this.#system(slots, images));
      return transform ? [(corner) => transform.apply(this.#coordinates[corner])] : [];
    };
  }

  /** The map, from coordinates in the part's flat, that puts the corners at these positions. */
  through(images: readonly Vec[]): Transform | undefined {
    return this.#solve(this.#pinned(images));
  }

  /** Where labels and crossings span the flat, they fix an affine map with no equations to solve. */
  #prepareFromPositions(slots: readonly number[]): ((images: readonly Figure[]) => Placing[]) | undefined {
    const meet = (figures: readonly Figure[], [i, j]: readonly number[]): Vec | undefined => {
      const [a, b] = [figures[i], figures[j]];
      if (a instanceof Vec) return i === j ? a : undefined;
      return b instanceof Carrier ? a.crossing(b) : undefined;
    };
    const figures = this.pattern.figures(slots);
    const known = slots.flatMap((_, j) =>
      slots.slice(0, j + 1).flatMap((_, i) => {
        const at = meet(figures, [i, j]);
        return at ? [{ pair: [i, j], at }] : [];
      }),
    );
    const basis = spanningIndices(known.map(({ at }) => at)).map((i) => known[i]);
    if (basis.length < this.#columns) return undefined;
    const coordinates = coordinatesIn(flatOf(basis.map(({ at }) => at)), this.pattern.corners);
    return (images) => {
      const flat = flatOf(basis.flatMap(({ pair }) => meet(images, pair) ?? []));
      if (flat.vectors.length < this.pattern.dimension) return [];
      const transform = Transform.onto(flat);
      return [(corner) => transform.apply(coordinates[corner])];
    };
  }

  #solve(system: Equations): Transform | undefined {
    const solutions = system.with(this.#tieBreaks).solutions();
    if (solutions.length !== 1) return undefined;
    const entries = [0, 1, 2, 3].flatMap((row) => {
      const terms = solutions[0].slice(row * this.#columns, (row + 1) * this.#columns);
      return [...AXES.map((_, i) => (i < this.pattern.dimension ? terms[i] : 0)), terms[this.pattern.dimension]];
    });
    const transform = new Transform(entries);
    const sides = this.#coordinates.map((corner) => transform.side(corner));
    const staysFinite = this.pattern.ends.every(([a, b = a]) => sides[a] * sides[b] > 0);
    return staysFinite && !transform.isSingularOn(this.#domain) ? transform : undefined;
  }

  #pinned(images: readonly Vec[]): Equations {
    return this.#system(
      images.map((_, corner) => this.pattern.cornerSlot(corner)),
      images,
    );
  }

  #system(slots: readonly number[], images: readonly Figure[]): Equations {
    const equations = slots.flatMap((slot, i) => {
      const image = images[i];
      // A position is where three planes meet, and a carrier where two do.
      const [through, normals] =
        image instanceof Vec ? [image, AXES] : [image.base, completeBasis([image.direction]).slice(1)];
      return normals.flatMap((n) => {
        const plane = [mul(n.x, through.w), mul(n.y, through.w), mul(n.z, through.w), neg(n.rawDot(through))];
        return this.pattern.cornersOf(slot).map((corner) => {
          const { x, y, z, w } = this.#coordinates[corner];
          return this.#onPlane([x, y, z, w], plane);
        });
      });
    });
    return this.#start.with(equations);
  }

  /** The equation that puts the image of homogeneous coordinates on a plane. */
  #onPlane(coordinates: readonly Int[], plane: readonly Int[]): Int[] {
    const used = [...coordinates.slice(0, this.pattern.dimension), coordinates[3]];
    return plane.flatMap((factor) => used.map((coordinate) => mul(factor, coordinate)));
  }
}
