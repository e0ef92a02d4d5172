import * as z from 'zod/mini';
import { inItems, InputError } from '../input/error.js';
import { validate } from '../input/validate.js';
import { Equations } from '../number/equations.js';
import { add, compare, div, gcd, lcm, mul, sign, type Int } from '../number/int.js';
import { parseNumber, type NumberInput } from '../number/parse.js';
import { overCommonDenominator, Ratio, type NumberJSON } from '../number/ratio.js';
import { completeBasis, dualBasis, type Flat } from './flat.js';
import { Vec } from './vec.js';

/** A homogeneous matrix, as rows that act on column vectors: 3 by 3 in the plane and 4 by 4 in space. */
export type Matrix = NumberJSON[][];
export type MatrixInput = readonly (readonly NumberInput[])[];

const matrixSchema = z.array(z.array(z.unknown()));

/** Where the entries of a 3 by 3 matrix stand in a 4 by 4 one. */
const PLANE_ENTRIES = [0, 1, 3, 4, 5, 7, 12, 13, 15];

/** A projective map of space, as 16 integers by rows. Any multiple of them is the same map. */
export class Transform {
  constructor(
    readonly entries: readonly Int[],
    /** It was given as a 3 by 3 matrix, which leaves z alone whatever it does to the weight. */
    readonly isPlanar = false,
  ) {}

  static fromJSON(json: unknown): Transform {
    const rows = validate(matrixSchema, json);
    if ((rows.length !== 3 && rows.length !== 4) || rows.some((row) => row.length !== rows.length)) {
      throw new InputError('a matrix has 3 rows of 3 numbers, or 4 rows of 4');
    }
    const [terms] = overCommonDenominator(inItems('', rows, (row) => inItems('', row, parseNumber)).flat());
    if (rows.length === 4) return new Transform(terms);
    const entries = new Array<Int>(16).fill(0);
    PLANE_ENTRIES.forEach((at, i) => (entries[at] = terms[i]));
    entries[10] = entries[15] || 1;
    return new Transform(entries, true);
  }

  /** The affine map that takes the origin to `flat.origin`, and the unit vectors to its vectors or to zero. */
  static onto({ origin: o, vectors: [a = Vec.ZERO, b = Vec.ZERO, c = Vec.ZERO] }: Flat): Transform {
    const w = lcm(lcm(a.w, b.w), lcm(c.w, o.w));
    const [ka, kb, kc, ko] = [div(w, a.w), div(w, b.w), div(w, c.w), div(w, o.w)];
    // prettier-ignore
    return new Transform([
      mul(a.x, ka), mul(b.x, kb), mul(c.x, kc), mul(o.x, ko),
      mul(a.y, ka), mul(b.y, kb), mul(c.y, kc), mul(o.y, ko),
      mul(a.z, ka), mul(b.z, kb), mul(c.z, kc), mul(o.z, ko),
      0, 0, 0, w,
    ]);
  }

  /** The inverse of `onto`: it gives a position's coordinates in the flat. */
  static from({ origin, vectors }: Flat): Transform {
    const rows = dualBasis(completeBasis(vectors)).flatMap((dual) => [...dual.ratios(), dual.dot(origin).neg()]);
    const [terms, w] = overCommonDenominator(rows);
    return new Transform([...terms, 0, 0, 0, w]);
  }

  /** First `inner`, then this one. */
  after(inner: Transform): Transform {
    const m = inner.entries;
    const entries = m.map((_, i) => this.#row(i >> 2, m[i & 3], m[4 + (i & 3)], m[8 + (i & 3)], m[12 + (i & 3)]));
    const common = entries.reduce(gcd);
    return new Transform(entries.map((entry) => div(entry, common)));
  }

  /** The sign of the position's homogeneous weight. It is 0 at infinity, and changes on the way through it. */
  side({ x, y, z, w }: Vec): number {
    return sign(this.#row(3, x, y, z, w));
  }

  /** The image of a position, unless it is at infinity. */
  apply({ x, y, z, w }: Vec): Vec | undefined {
    const weight = this.#row(3, x, y, z, w);
    if (weight === 0) return undefined;
    const [newX, newY] = [this.#row(0, x, y, z, w), this.#row(1, x, y, z, w)];
    if (!this.isPlanar || z === 0) return Vec.of(newX, newY, this.#row(2, x, y, z, w), weight);
    return Vec.of(mul(newX, w), mul(newY, w), mul(z, weight), mul(weight, w));
  }

  /** Whether parallels stay parallel on a flat. */
  isAffineOn({ vectors }: Flat): boolean {
    return vectors.every(({ x, y, z }) => this.#row(3, x, y, z, 0) === 0);
  }

  /** Whether the map collapses a flat to fewer dimensions. */
  isSingularOn({ origin, vectors }: Flat): boolean {
    const images = [origin, ...vectors].map(({ x, y, z, w }, i) =>
      [0, 1, 2, 3].map((row) => this.#row(row, x, y, z, i === 0 ? w : 0)),
    );
    return new Equations(4).with(images).rank < images.length;
  }

  /** The matrix, scaled so that its last entry is 1 unless that is zero. It is 3 by 3 if that says as much. */
  toJSON(): Matrix {
    const m = this.entries;
    const scale = m[15] || m.findLast((entry) => entry !== 0) || 1;
    const keepsZ = [2, 6, 8, 9, 11, 12, 13, 14].every((at) => m[at] === 0) && m[10] === m[15];
    const indices = this.isPlanar || keepsZ ? [0, 1, 3] : [0, 1, 2, 3];
    return indices.map((row) => indices.map((column) => Ratio.of(m[4 * row + column], scale).toJSON()));
  }

  #row(row: number, x: Int, y: Int, z: Int, w: Int): Int {
    const m = this.entries;
    const at = 4 * row;
    return add(add(mul(m[at], x), mul(m[at + 1], y)), add(mul(m[at + 2], z), mul(m[at + 3], w)));
  }
}

/** The diagonal first, so that the larger it is, the sooner. */
const ENTRY_ORDER = [0, 5, 10, 4, 1, 2, 6, 8, 9, 3, 7, 11, 12, 13, 14];

/** A fixed order that starts with the transformation that turns least. */
export function compareTransforms({ entries: a }: Transform, { entries: b }: Transform): number {
  const [weightA, weightB] = [a[15] || 1, b[15] || 1];
  const flip = weightA < 0 === weightB < 0 ? 1 : -1;
  for (const at of ENTRY_ORDER) {
    const order = compare(mul(b[at], weightA), mul(a[at], weightB));
    if (order !== 0) return order * flip;
  }
  return 0;
}
