import type Fraction from 'fraction.js';
import { InputError } from '../input/error.js';
import { toFraction } from '../number/parse.js';
import { digestOf } from './digest.js';
import { endsOf, type Element } from './element.js';
import { ElementSet } from './element-set.js';
import { flatOf, PLANE } from './flat.js';
import { readElements, writeElements, type ShapeJSON } from './json.js';
import { Line, LINES, packed } from './line.js';
import { Point, POINTS } from './point.js';
import { Transform, type MatrixInput } from './transform.js';
import { distinct, Vec } from './vec.js';

export type Position = readonly [x: Fraction, y: Fraction, z: Fraction];

/** An immutable set of labelled points and maximal lines, with exact rational coordinates. */
export class Shape {
  static get EMPTY(): Shape {
    return EMPTY;
  }

  /** @internal */
  readonly pointSet: ElementSet<Point>;
  /** @internal */
  readonly lineSet: ElementSet<Line>;
  #digest?: string;

  private constructor(points: ElementSet<Point>, lines: ElementSet<Line>) {
    this.pointSet = points;
    this.lineSet = lines;
    Object.freeze(this);
  }

  /** Reads elements that may overlap, repeat and come in any order. Throws an `InputError` if they are malformed. */
  static fromJSON(json: unknown): Shape {
    const [points, lines] = readElements(json);
    return new Shape(ElementSet.of(POINTS, points), ElementSet.of(LINES, packed(lines)));
  }

  /** @internal */
  static of(elements: readonly Element[]): Shape {
    const points = elements.filter((element) => element instanceof Point);
    const lines = elements.filter((element) => element instanceof Line);
    return new Shape(ElementSet.of(POINTS, points), ElementSet.of(LINES, lines));
  }

  /** The number of maximal elements. */
  get size(): number {
    return this.pointSet.size + this.lineSet.size;
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** Whether all of the shape lies in z = 0. */
  get isPlanar(): boolean {
    return this.pointSet.raised + this.lineSet.raised === 0;
  }

  /** Equal for equal shapes. After a small change it costs as much as the change. */
  get digest(): string {
    return (this.#digest ??= digestOf(this.pointSet.hashTotal() + this.lineSet.hashTotal()));
  }

  /** The labelled points, in canonical order. */
  *points(): IterableIterator<{ at: Position; label: string }> {
    for (const { at, label } of this.pointSet) yield { at: toPosition(at), label };
  }

  /** The maximal lines, in canonical order. */
  *lines(): IterableIterator<{ from: Position; to: Position }> {
    for (const { from, to } of this.lineSet) yield { from: toPosition(from), to: toPosition(to) };
  }

  sum(other: Shape): Shape {
    return this.#with(this.pointSet.sum(other.pointSet), this.lineSet.sum(other.lineSet));
  }

  difference(other: Shape): Shape {
    return this.#with(this.pointSet.difference(other.pointSet), this.lineSet.difference(other.lineSet));
  }

  product(other: Shape): Shape {
    return this.#with(this.pointSet.product(other.pointSet), this.lineSet.product(other.lineSet));
  }

  xor(other: Shape): Shape {
    return this.difference(other).sum(other.difference(this));
  }

  /** Whether `other` is part of this shape. */
  contains(other: Shape): boolean {
    return this.pointSet.contains(other.pointSet) && this.lineSet.contains(other.lineSet);
  }

  equals(other: Shape): boolean {
    return this.pointSet.equals(other.pointSet) && this.lineSet.equals(other.lineSet);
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
    return writeElements(this.pointSet.toArray(), this.lineSet.toArray(), this.isPlanar);
  }

  /** @internal The points and then the lines, in canonical order. */
  elements(): Element[] {
    return [...this.pointSet.toArray(), ...this.lineSet.toArray()];
  }

  /** @internal The maximal element that an element is part of. */
  host(element: Element): Element | undefined {
    return element instanceof Point ? this.pointSet.host(element) : this.lineSet.host(element);
  }

  /** @internal The maximal elements that go and come on the way to `other`. Cheap if one was made from the other. */
  changesTo(other: Shape): [removed: Element[], added: Element[]] {
    const [points, lines] = [this.pointSet.changesTo(other.pointSet), this.lineSet.changesTo(other.lineSet)];
    return [
      [...points[0], ...lines[0]],
      [...points[1], ...lines[1]],
    ];
  }

  /** @internal The distinct positions of the points and of the lines' ends, in order. */
  corners(): Vec[] {
    return distinct(this.elements().flatMap(endsOf));
  }

  /** @internal The image under a map that is not singular here, or the reason why there is none. */
  map(transform: Transform): Shape | string {
    const isPerspective = transform.isPlanar && !transform.isAffineOn(PLANE);
    const images: Element[] = [];
    for (const element of this.elements()) {
      const [a, b = a] = endsOf(element);
      const [from, to] = [transform.apply(a), transform.apply(b)];
      if (!from || !to || transform.side(a) !== transform.side(b)) {
        return `the matrix sends ${element} through infinity`;
      }
      if (isPerspective && b.sub(a).z !== 0 && !b.sub(a).direction().equals(Vec.Z)) {
        return `a 3 by 3 projection leaves z alone, so it would bend ${element}`;
      }
      images.push(element instanceof Point ? new Point(from, element.label) : Line.between(from, to));
    }
    return Shape.of(images);
  }

  #with(points: ElementSet<Point>, lines: ElementSet<Line>): Shape {
    return points === this.pointSet && lines === this.lineSet ? this : new Shape(points, lines);
  }
}

const EMPTY = Shape.of([]);

function toPosition(position: Vec): Position {
  const [x, y, z] = position.ratios();
  return [toFraction(x), toFraction(y), toFraction(z)];
}
