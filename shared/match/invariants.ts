import { mul } from '../number/int.js';
import type { Ratio } from '../number/ratio.js';
import type { Element } from '../shape/element.js';
import { Line } from '../shape/line.js';
import { Point } from '../shape/point.js';
import { isWithin, type TransformClass } from './classes.js';

/** Cheap tests of what a class preserves. They only prune: a host that passes them may still be part of no match. */

/** Whether a maximal element could host this element of the part. */
export function hostTest(element: Element, under: TransformClass): (host: Element) => boolean {
  const { layer } = element.style;
  if (element instanceof Point)
    return (host) => host instanceof Point && host.label === element.label && host.style.layer === layer;
  if (!isWithin(under, 'isometry')) return (host) => host instanceof Line && host.style.layer === layer;
  const length = element.to.sub(element.from).norm();
  return (host) =>
    host instanceof Line &&
    host.style.layer === layer &&
    (under === 'isometry' || host.carrier.isParallel(element.carrier)) &&
    host.to.sub(host.from).norm().compare(length) >= 0;
}

export type PairTest = (a: Element, b: Element) => boolean;

/** Whether two elements have a position in common. */
export function touches(a: Element, b: Element): boolean {
  if (a instanceof Point) return b instanceof Point ? a.at.equals(b.at) : b.has(a.at);
  if (b instanceof Point) return a.has(b.at);
  return a.carrier.equals(b.carrier) ? a.spans(b.from) || b.spans(a.from) : a.meets(b);
}

function sharesCarrier(a: Element, b: Element): boolean {
  if (a instanceof Point) return b instanceof Point ? a.at.equals(b.at) : b.carrier.has(a.at);
  return b instanceof Point ? a.carrier.has(b.at) : a.carrier.equals(b.carrier);
}

function angleTest({ carrier: a }: Line, { carrier: b }: Line, under: TransformClass): PairTest {
  const isParallel = a.isParallel(b);
  const dot = a.direction.rawDot(b.direction);
  // The square of the cosine is their ratio.
  const [top, bottom] = [mul(dot, dot), mul(a.direction.rawDot(a.direction), b.direction.rawDot(b.direction))];
  const keepsAngle = !isParallel && isWithin(under, 'similarity');
  return (p, q) => {
    if (!(p instanceof Line && q instanceof Line) || p.carrier.isParallel(q.carrier) !== isParallel) return false;
    if (!keepsAngle) return true;
    const [u, v] = [p.carrier.direction, q.carrier.direction];
    const product = u.rawDot(v);
    return mul(mul(product, product), bottom) === mul(top, mul(u.rawDot(u), v.rawDot(v)));
  };
}

/** Whether two maximal elements could host these two. With `knownToTouch`, the caller has seen to that part. */
export function pairTest(a: Element, b: Element, under: TransformClass, knownToTouch = false): PairTest {
  const shares = sharesCarrier(a, b);
  const mustTouch = !knownToTouch && touches(a, b);
  const angle = a instanceof Line && b instanceof Line && isWithin(under, 'affine') && angleTest(a, b, under);
  return (p, q) => sharesCarrier(p, q) === shares && (!angle || angle(p, q)) && (!mustTouch || touches(p, q));
}

/** The square of the distance between two parallel carriers. */
const gapBetween = (a: Line, b: Line): Ratio => b.from.sub(a.from).without(a.carrier.direction).norm();

/** For three parallel lines under a similarity: whether three parallel hosts are spaced in the same proportion. */
export function spacingTest(a: Line, b: Line, c: Line): (p: Element, q: Element, r: Element) => boolean {
  const proportion = gapBetween(a, c).div(gapBetween(a, b));
  return (p, q, r) =>
    p instanceof Line &&
    q instanceof Line &&
    r instanceof Line &&
    gapBetween(p, r).equals(gapBetween(p, q).mul(proportion));
}
