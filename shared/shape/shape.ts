import type Fraction from 'fraction.js';
import { inItems, InputError } from '../input/error.js';
import { toFraction } from '../number/parse.js';
import { bodyOf, faceOf } from './boundary/surface.js';
import { digestOf } from './digest.js';
import { endsOf, type Element } from './element.js';
import { ElementSet } from './element-set.js';
import { flatOf, PLANE } from './flat.js';
import { positionFrom, readOutline, writeOutline, writePosition, type ShapeJSON } from './json.js';
import { hostLine, Line, LINES, packed } from './line.js';
import { maximalPlanes, maximalSolids } from './maximal.js';
import { elementsOf, mapOutline, type Outline } from './outline.js';
import { hostPoint, Point, POINTS } from './point.js';
import { PLANES, SOLIDS, type Planes, type Solids } from './stratum.js';
import type { Style } from './style.js';
import { Transform, type MatrixInput } from './transform.js';
import { distinct, Vec } from './vec.js';

export type Position = readonly [x: Fraction, y: Fraction, z: Fraction];

export interface Attributes {
  /** Empty by default. */
  layer: string;
  weight: Fraction;
}

type Operation = 'sum' | 'difference' | 'product';

/** An immutable set of maximal points, lines, planes and solids, with exact rational coordinates. */
export class Shape {
  static get EMPTY(): Shape {
    return EMPTY;
  }

  /** @internal */
  readonly pointSet: ElementSet<Point>;
  /** @internal */
  readonly lineSet: ElementSet<Line>;
  /** @internal */
  readonly planeSet: ElementSet<Planes>;
  /** @internal */
  readonly solidSet: ElementSet<Solids>;
  #digest?: string;

  private constructor(
    points: ElementSet<Point>,
    lines: ElementSet<Line>,
    planes: ElementSet<Planes>,
    solids: ElementSet<Solids>,
  ) {
    this.pointSet = points;
    this.lineSet = lines;
    this.planeSet = planes;
    this.solidSet = solids;
    Object.freeze(this);
  }

  /** Reads elements that may overlap, repeat and come in any order. Throws an `InputError` if they are malformed. */
  static fromJSON(json: unknown): Shape {
    return Shape.ofOutline(readOutline(json, positionFrom));
  }

  /** @internal */
  static of(elements: readonly Element[], planes: readonly Planes[] = [], solids: readonly Solids[] = []): Shape {
    const points = elements.filter((element) => element instanceof Point);
    const lines = elements.filter((element) => element instanceof Line);
    return new Shape(
      ElementSet.of(POINTS, points),
      ElementSet.of(LINES, lines),
      ElementSet.of(PLANES, planes),
      ElementSet.of(SOLIDS, solids),
    );
  }

  /** @internal What has no extent is left out. Throws an `InputError` if a ring is not flat or a solid not closed. */
  static ofOutline({ points, lines, planes, solids }: Outline): Shape {
    const drawn = lines
      .filter(({ from, to }) => !from.equals(to))
      .map(({ from, to, style }) => Line.between(from, to, style));
    return Shape.of(
      [...points.map(({ at, label, style }) => new Point(at, label, style)), ...packed(drawn)],
      inItems('planes', planes, ({ rings, style }) => {
        const face = faceOf(rings);
        return face ? { carrier: face.carrier, style, filling: face.area } : [];
      }).flat(),
      inItems('solids', solids, ({ faces, style }) => ({ carrier: undefined, style, filling: bodyOf(faces) })),
    );
  }

  /** @internal As `ofOutline`, for positions that were worked out: what is wrong with them is returned. */
  static tryOutline(outline: Outline): Shape | string {
    try {
      return Shape.ofOutline(outline);
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  /** The number of maximal elements. */
  get size(): number {
    const { planes, solids } = this.#bodies();
    return this.pointSet.size + this.lineSet.size + planes.length + solids.length;
  }

  get isEmpty(): boolean {
    return this.#sets().every(({ size }) => size === 0);
  }

  /** Whether all of the shape lies in z = 0. */
  get isPlanar(): boolean {
    return this.pointSet.raised + this.lineSet.raised + this.planeSet.raised + this.solidSet.raised === 0;
  }

  /** Equal for equal shapes. After a small change it costs as much as the change. */
  get digest(): string {
    return (this.#digest ??= digestOf(this.#sets().reduce((total, set) => total + set.hashTotal(), 0n)));
  }

  /** The labelled points, in canonical order. */
  *points(): IterableIterator<{ at: Position; label: string } & Attributes> {
    for (const { at, label, style } of this.pointSet) yield { at: toPosition(at), label, ...toAttributes(style) };
  }

  /** The maximal lines, in canonical order. */
  *lines(): IterableIterator<{ from: Position; to: Position } & Attributes> {
    for (const { from, to, style } of this.lineSet)
      yield { from: toPosition(from), to: toPosition(to), ...toAttributes(style) };
  }

  /** The maximal planes, in canonical order. The first ring is the outer one. */
  *planes(): IterableIterator<{ rings: Position[][] } & Attributes> {
    for (const { rings, style } of this.planeSet.toArray().flatMap(maximalPlanes))
      yield { ...toRings(rings), ...toAttributes(style) };
  }

  /** The maximal solids, in canonical order. Faces wind anticlockwise as seen from outside. */
  *solids(): IterableIterator<{ faces: { rings: Position[][] }[] } & Attributes> {
    for (const { faces, style } of this.solidSet.toArray().flatMap(maximalSolids))
      yield { faces: faces.map(toRings), ...toAttributes(style) };
  }

  /** Where both have something, the heavier. */
  sum(other: Shape): Shape {
    return this.#combine('sum', other);
  }

  /** Takes away what `other` has with at least the same weight. */
  difference(other: Shape): Shape {
    return this.#combine('difference', other);
  }

  /** Where both have something, the lighter. */
  product(other: Shape): Shape {
    return this.#combine('product', other);
  }

  xor(other: Shape): Shape {
    return this.difference(other).sum(other.difference(this));
  }

  /** Whether `other` is part of this shape. */
  contains(other: Shape): boolean {
    return (
      this.pointSet.contains(other.pointSet) &&
      this.lineSet.contains(other.lineSet) &&
      this.planeSet.contains(other.planeSet) &&
      this.solidSet.contains(other.solidSet)
    );
  }

  equals(other: Shape): boolean {
    return (
      this.pointSet.equals(other.pointSet) &&
      this.lineSet.equals(other.lineSet) &&
      this.planeSet.equals(other.planeSet) &&
      this.solidSet.equals(other.solidSet)
    );
  }

  /** The image under a matrix. Throws an `InputError` if it is singular or sends something through infinity. */
  transform(matrix: MatrixInput): Shape {
    const transform = Transform.fromJSON(matrix);
    if (transform.isSingularOn(transform.isPlanar ? PLANE : flatOf(this.corners()))) {
      throw new InputError('the matrix is singular');
    }
    const image = this.map(transform);
    if (image instanceof Shape) return image;
    throw new InputError(image);
  }

  /** Canonical: equal shapes give the same bytes. */
  toJSON(): ShapeJSON {
    const { isPlanar } = this;
    return writeOutline(this.outline(), (position) => writePosition(position, isPlanar));
  }

  /** @internal Whether it has planes or solids. */
  get hasBodies(): boolean {
    return this.planeSet.size + this.solidSet.size > 0;
  }

  /** @internal Whether it has the very same planes and solids as another, as after a change to lines alone. */
  hasSameBodies(other: Shape): boolean {
    return (
      (this.planeSet === other.planeSet && this.solidSet === other.solidSet) || !(this.hasBodies || other.hasBodies)
    );
  }

  /** @internal Its planes and solids alone. */
  get bodies(): Shape {
    return new Shape(EMPTY.pointSet, EMPTY.lineSet, this.planeSet, this.solidSet);
  }

  /** @internal Its points and lines alone. */
  get wire(): Shape {
    return this.hasBodies ? new Shape(this.pointSet, this.lineSet, EMPTY.planeSet, EMPTY.solidSet) : this;
  }

  /** @internal The points and then the lines, in canonical order. */
  elements(): Element[] {
    return [...this.pointSet.toArray(), ...this.lineSet.toArray()];
  }

  /** @internal All the maximal elements, in canonical order. */
  outline(): Outline {
    return { points: this.pointSet.toArray(), lines: this.lineSet.toArray(), ...this.#bodies() };
  }

  /** @internal The one maximal element on its layer that a point or line lies in, whatever their weights. */
  host(element: Element): Element | undefined {
    return element instanceof Point ? hostPoint(this.pointSet.tree, element) : hostLine(this.lineSet.tree, element);
  }

  /** @internal The points and lines that go and come on the way to `other`. Cheap if one was made from the other. */
  changesTo(other: Shape): [removed: Element[], added: Element[]] {
    const [points, lines] = [this.pointSet.changesTo(other.pointSet), this.lineSet.changesTo(other.lineSet)];
    return [
      [...points[0], ...lines[0]],
      [...points[1], ...lines[1]],
    ];
  }

  /** @internal The distinct positions of the points, the lines' ends and the corners of rings, in order. */
  corners(): Vec[] {
    const { planes, solids } = this.#bodies();
    return distinct([
      ...this.elements().flatMap(endsOf),
      ...planes.flatMap(({ rings }) => rings.flat()),
      ...solids.flatMap(({ faces }) => faces.flat(2)),
    ]);
  }

  /** @internal The first piece of `part` that this shape lacks, in words. */
  lacks(part: Shape): string | undefined {
    if (this.contains(part)) return undefined;
    const [[describe]] = elementsOf(part.difference(this).outline());
    return describe();
  }

  /** @internal The image under a map that is not singular here, or the reason why there is none. */
  map(transform: Transform): Shape | string {
    const outline = this.outline();
    const isPerspective = transform.isPlanar && !transform.isAffineOn(PLANE);
    for (const [describe, [first, ...others]] of elementsOf(outline)) {
      const side = transform.side(first);
      if (side === 0 || others.some((other) => transform.side(other) !== side))
        return `the matrix sends ${describe()} through infinity`;
      const isUpright = others.length === 1 && others[0].sub(first).cross(Vec.Z).isZero;
      if (isPerspective && !isUpright && others.some((other) => other.sub(first).z !== 0)) {
        return `a 3 by 3 projection leaves z alone, so it would bend ${describe()}`;
      }
    }
    return Shape.ofOutline(mapOutline(outline, (position) => transform.apply(position) ?? position));
  }

  #sets(): { readonly size: number; hashTotal(): bigint }[] {
    return [this.pointSet, this.lineSet, this.planeSet, this.solidSet];
  }

  #bodies(): Pick<Outline, 'planes' | 'solids'> {
    return {
      planes: this.planeSet.toArray().flatMap(maximalPlanes),
      solids: this.solidSet.toArray().flatMap(maximalSolids),
    };
  }

  #combine(operation: Operation, other: Shape): Shape {
    const result = new Shape(
      this.pointSet[operation](other.pointSet),
      this.lineSet[operation](other.lineSet),
      this.planeSet[operation](other.planeSet),
      this.solidSet[operation](other.solidSet),
    );
    const before = this.#sets();
    return result.#sets().every((set, i) => set === before[i]) ? this : result;
  }
}

const EMPTY = Shape.of([]);

function toPosition(position: Vec): Position {
  const [x, y, z] = position.ratios();
  return [toFraction(x), toFraction(y), toFraction(z)];
}

function toRings(rings: readonly (readonly Vec[])[]): { rings: Position[][] } {
  return { rings: rings.map((ring) => ring.map(toPosition)) };
}

function toAttributes({ layer, weight }: Style): Attributes {
  return { layer, weight: toFraction(weight) };
}
