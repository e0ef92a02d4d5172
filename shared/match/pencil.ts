import { Equations } from '../number/equations.js';
import { add, mul, type Int } from '../number/int.js';
import { coordinatesIn, type Flat } from '../shape/flat.js';
import { Transform } from '../shape/transform.js';
import { Vec } from '../shape/vec.js';
import { normalOf, valueAt, type Locus } from './contacts.js';
import type { Orientation } from './orientation.js';

const unit = (at: number): Int[] => Array.from({ length: 16 }, (_, i) => Number(i === at));
const MOVES = [3, 7, 11].map(unit);

/**
 * The weighted sums of a few matrices: all affine or projective maps of a flat, or the similarities of one orientation.
 * Within it, that a position lands on a plane is a linear equation in the weights.
 */
export class Pencil {
  readonly start: Equations;
  readonly #domain: Flat;
  readonly #images = new Map<Vec, Int[][]>();

  /** The matrices act on coordinates in the flat. */
  private constructor(
    private readonly flat: Flat,
    private readonly matrices: readonly (readonly Int[])[],
    /** What it does to vectors, up to a factor, if that is fixed. */
    readonly turn?: (vector: Vec) => Vec,
  ) {
    this.start = new Equations(matrices.length);
    this.#domain = { origin: Vec.ZERO, vectors: [Vec.X, Vec.Y, Vec.Z].slice(0, flat.vectors.length) };
  }

  static oriented({ from, to }: Orientation, origin: Vec, keepsSize: boolean): Pencil {
    const linear = Transform.onto({ origin: Vec.ZERO, vectors: to });
    const whole = linear.after(Transform.from({ origin: Vec.ZERO, vectors: from }));
    const scaling = keepsSize ? [linear.entries] : [linear.entries.with(15, 0), unit(15)];
    return new Pencil({ origin, vectors: from }, [...scaling, ...MOVES], (vector) => whole.apply(vector) ?? vector);
  }

  static free(flat: Flat, isProjective: boolean): Pencil {
    const isUsed = (at: number): boolean => at % 4 === 3 || (at % 4 < flat.vectors.length && (isProjective || at < 12));
    return new Pencil(flat, [...unit(0).keys()].filter(isUsed).map(unit));
  }

  /** Whether the orientation allows some positions to lie on a locus at all. */
  parallelTest(positions: readonly Vec[]): (locus: Locus) => boolean {
    const { turn } = this;
    const vectors = turn ? positions.slice(1).map((position) => turn(position.sub(positions[0]))) : [];
    return (locus) => locus.every((plane) => vectors.every((vector) => normalOf(plane).rawDot(vector) === 0));
  }

  land(system: Equations, positions: readonly Vec[], locus: Locus): Equations {
    return system.with(
      positions.flatMap((position) =>
        locus.map((plane) => this.#imagesOf(position).map((image) => valueAt(plane, image))),
      ),
    );
  }

  /** A member that solves a system, unless all are singular. If there are many, it is one in no special position. */
  member(system: Equations): Transform | undefined {
    const solutions = system.solutions();
    const factors = this.matrices.map((_, i) =>
      solutions.reduce<Int>(
        (sum, solution, k) => add(sum, mul(solution[i], k === 0 ? 1 : 7919 * k * k * k + 104_729 * k + 13)),
        0,
      ),
    );
    const transform = new Transform(
      unit(0).map((_, at) =>
        valueAt(
          factors,
          this.matrices.map((matrix) => matrix[at]),
        ),
      ),
    );
    return transform.isSingularOn(this.#domain) ? undefined : transform;
  }

  /** Positions of the flat, in the form that a member takes. */
  coordinates(positions: readonly Vec[]): Vec[] {
    return coordinatesIn(this.flat, positions);
  }

  #imagesOf(position: Vec): Int[][] {
    let images = this.#images.get(position);
    if (!images) {
      const [{ x, y, z, w }] = this.coordinates([position]);
      images = this.matrices.map((matrix) =>
        [0, 4, 8, 12].map((row) => valueAt(matrix.slice(row, row + 4), [x, y, z, w])),
      );
      this.#images.set(position, images);
    }
    return images;
  }
}
