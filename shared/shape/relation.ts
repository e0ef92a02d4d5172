import type Fraction from 'fraction.js';
import { mul, type Int } from '../number/int.js';
import { toFraction } from '../number/parse.js';
import { Ratio, sumOf, toFloat } from '../number/ratio.js';
import { Area } from './boundary/area.js';
import { Body } from './boundary/body.js';
import { NOTHING, SELECTIONS, type Selection } from './boundary/classes.js';
import { addUp, scaled, type Edge } from './boundary/edge.js';
import { overlay } from './boundary/overlay.js';
import type { PlaneCarrier } from './boundary/plane-carrier.js';
import { Line, LINES } from './line.js';
import { Point } from './point.js';
import { Shape } from './shape.js';
import { PLANES, SOLIDS, type Planes } from './stratum.js';
import type { Style } from './style.js';

export function linesOf(carrier: PlaneCarrier, edges: readonly Edge[], style: Style): Line[] {
  return edges.map(({ from, to }) => Line.between(carrier.lift(from), carrier.lift(to), style));
}

/** The shape one dimension down: the faces of its solids, the edges of its planes and the ends of its lines. */
export function boundaryOf(shape: Shape): Shape {
  return Shape.of(
    [
      ...shape.lineSet
        .toArray()
        .flatMap(({ from, to, style }) => [new Point(from, '', style), new Point(to, '', style)]),
      ...shape.planeSet.toArray().flatMap(({ carrier, style, filling }) => linesOf(carrier, filling.edges(), style)),
    ],
    shape.solidSet
      .toArray()
      .flatMap(({ style, filling }) => filling.faces().map(({ carrier, area }) => ({ carrier, style, filling: area }))),
  );
}

/** The four parts of one shape's boundary, by where they lie for another shape's elements of the same kind and layer. */
export interface Classification {
  inside: Shape;
  outside: Shape;
  /** On the other's boundary, with both on the same side of it. */
  sameShared: Shape;
  /** On the other's boundary, with the two on opposite sides of it. */
  oppositelyShared: Shape;
}

type Class = keyof Classification;

const CLASSES: Record<Class, keyof Selection> = {
  inside: 'aInside',
  outside: 'aOutside',
  sameShared: 'same',
  oppositelyShared: 'opposite',
};

/** Classifies the boundary of `a` against `b`. Only where `b` is matters, not how heavy it is. */
export function classifyBoundary(a: Shape, b: Shape): Classification {
  const found = (): { elements: (Point | Line)[]; planes: Planes[] } => ({ elements: [], planes: [] });
  const parts: Record<Class, ReturnType<typeof found>> = {
    inside: found(),
    outside: found(),
    sameShared: found(),
    oppositelyShared: found(),
  };
  for (const line of a.lineSet) {
    const others = LINES.touching(b.lineSet.tree, line);
    for (const at of [line.from, line.to]) {
      const before = others.some((other) => other.spans(at) && !other.from.equals(at));
      const after = others.some((other) => other.spans(at) && !other.to.equals(at));
      const name =
        before === after
          ? before
            ? 'inside'
            : 'outside'
          : after === (at === line.from)
            ? 'sameShared'
            : 'oppositelyShared';
      parts[name].elements.push(new Point(at, '', line.style));
    }
  }
  for (const stratum of a.planeSet) {
    const other = Area.union(PLANES.touching(b.planeSet.tree, stratum).map(({ filling }) => filling));
    for (const [name, key] of Object.entries(CLASSES) as [Class, keyof Selection][]) {
      const edges = overlay(stratum.filling.edges(), other.edges(), { ...NOTHING, [key]: 1 });
      parts[name].elements = parts[name].elements.concat(linesOf(stratum.carrier, edges, stratum.style));
    }
  }
  for (const stratum of a.solidSet) {
    const other = SOLIDS.touching(b.solidSet.tree, stratum).reduce(
      (sum, { filling }) => sum.combine(filling, SELECTIONS.sum),
      Body.of([]),
    );
    for (const face of stratum.filling.faces()) {
      const { inside, same, opposite } = other.classify(face);
      const outside = addUp([...face.area.edges(), ...scaled([...inside, ...same, ...opposite], -1)]);
      for (const [name, edges] of Object.entries({ inside, outside, sameShared: same, oppositelyShared: opposite }) as [
        Class,
        Edge[],
      ][]) {
        parts[name].planes.push({ carrier: face.carrier, style: stratum.style, filling: Area.of(edges) });
      }
    }
  }
  const shapeOf = (name: Class): Shape => Shape.of(parts[name].elements, parts[name].planes);
  return {
    inside: shapeOf('inside'),
    outside: shapeOf('outside'),
    sameShared: shapeOf('sameShared'),
    oppositelyShared: shapeOf('oppositelyShared'),
  };
}

export type Relation = 'equal' | 'contains' | 'within' | 'overlaps' | 'shares-boundary' | 'discontiguous';

/**
 * The first of these that holds of `a` and `b`. Two shapes overlap if they have a part in common. They share a boundary
 * if elements of one kind, carrier and layer have a piece of boundary in common: a face, an edge, or for lines an end.
 */
export function relationOf(a: Shape, b: Shape): Relation {
  const [contains, within] = [a.contains(b), b.contains(a)];
  if (contains || within) return !within ? 'contains' : contains ? 'equal' : 'within';
  if (!a.product(b).isEmpty) return 'overlaps';
  return classifyBoundary(a, b).oppositelyShared.isEmpty ? 'discontiguous' : 'shares-boundary';
}

/** The volume of the solids, each layer's added to the others'. */
export function volumeOf(shape: Shape): Fraction {
  return toFraction(sumOf(shape.solidSet.toArray().map(({ filling }) => filling.measure())));
}

/** A slanted plane's area is a rational multiple of a square root, so an area is a sum of those. */
export interface ExactArea {
  /** The area, if it is rational, as it is where every plane is level or upright along an axis. */
  rational?: Fraction;
  /** It is the sum of `coefficient × √radicand`. No two radicands make a square. */
  terms: { coefficient: Fraction; radicand: bigint }[];
  /** As near as a double comes. */
  value: number;
}

/** The area of the planes, each layer's added to the others'. For a solid's surface, take its boundary first. */
export function areaOf(shape: Shape): ExactArea {
  const terms: { parts: Ratio[]; radicand: Int }[] = [{ parts: [], radicand: 1 }];
  for (const { carrier, filling } of shape.planeSet) {
    const square = carrier.normal.rawDot(carrier.normal);
    const flat = filling.measure().div(Ratio.of(carrier.terms[carrier.axis]));
    const rootOver = (radicand: Int): Ratio | undefined => Ratio.of(square, radicand).sqrt();
    const like = terms.find(({ radicand }) => rootOver(radicand));
    if (like) like.parts.push(flat.mul(rootOver(like.radicand) ?? Ratio.ONE));
    else terms.push({ parts: [flat], radicand: square });
  }
  const summed = terms.map(({ parts, radicand }) => ({ coefficient: sumOf(parts), radicand }));
  const size = ({ coefficient: { n, d }, radicand }: (typeof summed)[number]): number =>
    Math.sqrt(toFloat(mul(mul(n, n), radicand), mul(d, d)));
  return {
    ...(summed.length === 1 && { rational: toFraction(summed[0].coefficient) }),
    terms: summed
      .filter(({ coefficient }) => coefficient.sign > 0)
      .map(({ coefficient, radicand }) => ({ coefficient: toFraction(coefficient), radicand: BigInt(radicand) })),
    value: summed.reduce((sum, term) => sum + (term.radicand === 1 ? term.coefficient.toFloat() : size(term)), 0),
  };
}
