import { Ratio } from '../number/ratio.js';
import { Area } from '../shape/boundary/area.js';
import type { Body } from '../shape/boundary/body.js';
import { SELECTIONS } from '../shape/boundary/classes.js';
import { chordsOf, Face } from '../shape/boundary/face.js';
import { faceOf } from '../shape/boundary/surface.js';
import { endsOf, type Element } from '../shape/element.js';
import { completeBasis, flatOf } from '../shape/flat.js';
import { Line } from '../shape/line.js';
import { flattener, locate, turn } from '../shape/polygon.js';
import { linesOf } from '../shape/relation.js';
import { Shape } from '../shape/shape.js';
import { Style } from '../shape/style.js';
import { distinct, type Vec } from '../shape/vec.js';

/** A polygon that a rule wants to be empty, or not. It is the one condition that looks beyond the match itself. */
export interface Region {
  readonly ring: readonly Vec[];
  readonly wantsEmpty: boolean;
  /** The condition, for a message. */
  readonly text: string;
}

const HALF = Ratio.of(1, 2);

/** Whether an element has a position strictly inside a flat ring. One that is not flat has no inside. */
function intruderTest(ring: readonly Vec[]): (element: Element) => boolean {
  const { origin, vectors } = flatOf(ring);
  if (vectors.length !== 2) return () => false;
  const [, , normal] = completeBasis(vectors);
  const isLevel = ring.every(({ z }) => z === 0);
  const flatten = flattener(normal);
  const outline = ring.map(flatten);
  const edges = ring.flatMap((corner, i) =>
    corner.equals(ring.at(i - 1) ?? corner) ? [] : Line.between(ring.at(i - 1) ?? corner, corner),
  );
  const isInside = (position: Vec): boolean => locate(outline, flatten(position)) === 'inside';
  return (element) => {
    const [from, to = from] = endsOf(element);
    const [a, b] = [from, to].map((end) => (isLevel && end.z === 0 ? Ratio.ZERO : end.sub(origin).dot(normal)));
    if (a.sign * b.sign > 0) return false;
    if (!a.equals(b)) return isInside(from.towards(to, a.div(a.sub(b))));
    if (!(element instanceof Line)) return isInside(from);
    const sides = new Set(outline.map((corner) => turn(flatten(from), flatten(to), corner)));
    if (!sides.has(1) || !sides.has(-1)) return false;
    const stops = distinct([from, to, ...edges.flatMap((edge) => edge.meeting(element) ?? [])]);
    return stops.slice(1).some((stop, i) => isInside(stops[i].towards(stop, HALF)));
  };
}

/** Whether planes or solids reach strictly inside a flat ring. */
function bodiesIntrude(ring: readonly Vec[], bodies: Shape, intrudes: (element: Element) => boolean): boolean {
  const region = flatOf(ring).vectors.length === 2 ? faceOf([ring]) : undefined;
  if (!region) return false;
  const { carrier, area } = region;
  const onBothSides = (cut: (side: number) => Shape): Shape => cut(1).product(cut(-1));
  const hasPlane = bodies.planeSet.toArray().some((planes) => {
    if (planes.carrier.compare(carrier) === 0) return !planes.filling.combine(area, SELECTIONS.product).isEmpty;
    const face = new Face(planes.carrier, 1, planes.filling);
    return onBothSides((side) => Shape.of(linesOf(carrier, chordsOf(face, carrier, side), Style.PLAIN)))
      .elements()
      .some(intrudes);
  });
  const beside = (body: Body, side: number): Shape =>
    Shape.of([], [{ carrier, style: Style.PLAIN, filling: Area.of(body.beside(carrier, side, area)) }]);
  return (
    hasPlane || bodies.solidSet.toArray().some(({ filling }) => !onBothSides((side) => beside(filling, side)).isEmpty)
  );
}

/** `near` are at least the shape's points and lines that come near the region. The match's own do not count. */
export function regionHolds({ ring, wantsEmpty }: Region, near: Iterable<Element>, shape: Shape, own: Shape): boolean {
  const corners = distinct(ring);
  const intrudes = intruderTest(ring);
  for (const element of near) {
    const [from, to = from] = endsOf(element);
    if (to.compare(corners[0]) <= 0 || from.compare(corners[corners.length - 1]) >= 0 || !intrudes(element)) continue;
    if (Shape.of([element]).difference(own).elements().some(intrudes)) return !wantsEmpty;
  }
  return (shape.hasBodies && bodiesIntrude(ring, shape.bodies.difference(own), intrudes)) !== wantsEmpty;
}
