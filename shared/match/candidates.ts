import { add, det, mul, neg, sub, type Int } from '../number/int.js';
import type { Ratio } from '../number/ratio.js';
import { boxAround } from '../shape/box-index.js';
import { compareElements, endsOf, type Element } from '../shape/element.js';
import { Line } from '../shape/line.js';
import { Point } from '../shape/point.js';
import { Vec } from '../shape/vec.js';
import { isWithin, type TransformClass } from './classes.js';
import { touches } from './invariants.js';
import type { ShapeGraph } from './shape-graph.js';

/** Where to look for the host of an element, given the host of an element that is already bound: its anchor. */
export interface Source {
  /** Lower is fewer candidates. */
  readonly rank: number;
  /** Whether every candidate is known to touch the anchor's host. */
  readonly touching?: boolean;
  list(graph: ShapeGraph, anchor: Element): readonly Element[];
}

/** The rank of the sources that follow the drawing: where the part's elements really meet, so do their images. */
export const TOUCHING = 0;

/** In the plane, the two directions that make the same angle with `host` as `b` does with `a`. */
function turned(a: Vec, b: Vec, host: Vec): Vec[] {
  const [cos, sin] = [a.rawDot(b), det(a.x, a.y, b.x, b.y)];
  const { x, y } = host;
  const turn = (s: Int): Vec => Vec.of(sub(mul(x, cos), mul(y, s)), add(mul(x, s), mul(y, cos))).direction();
  return cos === 0 ? [turn(sin)] : [turn(sin), turn(neg(sin))];
}

function meetingSource(anchor: Line, line: Line, under: TransformClass): Source {
  const [a, b] = [anchor.carrier.direction, line.carrier.direction];
  const knowsAngle = isWithin(under, 'similarity') && a.z === 0 && b.z === 0;
  return {
    rank: TOUCHING,
    touching: true,
    list(graph, host) {
      if (!(host instanceof Line)) return [];
      if (!knowsAngle || !graph.shape.isPlanar) return graph.meeting(host);
      const [one, other] = turned(a, b, host.carrier.direction).map((direction) => graph.meetingAlong(host, direction));
      return other ? [...one, ...other] : one;
    },
  };
}

const normOf = ({ from, to }: Line): Ratio => to.sub(from).norm();

/** Every maximal element of the element's kind and label. */
export function allHosts(graph: ShapeGraph, element: Element): readonly Element[] {
  return element instanceof Point ? graph.labelled(element.label) : graph.lines();
}

export function sourceFor(anchor: Element, element: Element, under: TransformClass): Source {
  const areLines = anchor instanceof Line && element instanceof Line;
  if (touches(anchor, element)) {
    return areLines && !anchor.carrier.equals(element.carrier)
      ? meetingSource(anchor, element, under)
      : { rank: TOUCHING, list: (graph, host) => graph.near(host) };
  }
  const gap = endsOf(anchor)[0].sub(endsOf(element)[0]).norm();
  if (isWithin(under, 'isometry')) {
    return { rank: 1, list: (graph, host) => graph.near(host, Math.sqrt(gap.toFloat())) };
  }
  if (under === 'similarity' && anchor instanceof Line) {
    // A line must fit in its host, which bounds the scale and so how far away anything else can be.
    const reach = gap.div(normOf(anchor));
    return {
      rank: 1,
      list: (graph, host) =>
        host instanceof Line ? graph.near(host, Math.sqrt(reach.mul(normOf(host)).toFloat())) : [],
    };
  }
  if (under === 'similarity' && element instanceof Line) {
    // From a label, only lines that are long enough for their distance are of any use.
    const reach = Math.sqrt(gap.div(normOf(element)).toFloat());
    return {
      rank: 1,
      list: (graph, host) =>
        graph.shape.isPlanar
          ? graph.index.searchLongEnough(boxAround(endsOf(host)), reach).sort(compareElements)
          : graph.lines(),
    };
  }
  if (areLines && anchor.carrier.equals(element.carrier)) {
    return { rank: 2, list: (graph, host) => (host instanceof Line ? graph.collinear(host.carrier) : []) };
  }
  if (areLines && isWithin(under, 'affine') && anchor.carrier.isParallel(element.carrier)) {
    return { rank: 3, list: (graph, host) => (host instanceof Line ? graph.parallel(host.carrier.direction) : []) };
  }
  return { rank: 4, list: (graph) => allHosts(graph, element) };
}
