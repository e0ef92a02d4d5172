import { Area } from './area.js';
import { addUp, Edge, type Vertex } from './edge.js';
import { B_UNIT, inA, windClosed } from './overlay.js';
import { Partition } from '../partition.js';
import { sweep, type Segment } from './sweep.js';

/**
 * The connected pieces of an area, each as its boundary, cut wherever edges touch. Pieces that share only a point are
 * apart. So are those that a cut parts, which then bounds each of its sides that is inside.
 */
export function cellsOf(edges: readonly Edge[], cuts: readonly Edge[] = []): Edge[][] {
  // A gap is the room between two neighbours under the sweep, and a segment's labels are the gaps beside it, or 0
  // for the outside.
  const gaps = new Partition(1);
  const pieces: [gap: number, piece: Edge][] = [];
  const unsigned = cuts.map((cut) => cut.times(cut.sign));
  sweep(
    [
      [edges, 1],
      [unsigned, B_UNIT],
    ],
    (at, fan, active, place) => {
      const vertex = at.reduced();
      let gap = place > 0 ? active[place - 1].label : 0;
      let top: number | undefined;
      let last: Segment | undefined;
      for (const segment of fan) {
        const { line, since, label, labelUnder } = segment;
        if (segment.leaves) last = segment;
        if (!since) continue;
        top ??= label;
        if (labelUnder) pieces.push([labelUnder, new Edge(line, since, vertex, -1)]);
        if (label) pieces.push([label, new Edge(line, since, vertex, 1)]);
      }
      top ??= gap;
      if (!last) return gaps.join(gap, top);
      windClosed(at, fan, active, place);
      for (const segment of fan) {
        if (!segment.leaves) continue;
        segment.labelUnder = gap;
        segment.label = gap = segment === last ? top : inA(segment.over) && gaps.add();
        segment.since = vertex;
      }
    },
  );
  return gaps.group(pieces);
}

/** An area in parts that lie apart, so that each has tight bounds. One with few edges is left whole. */
export function piecesOf(area: Area): Area[] {
  if (area.size < 8) return area.isEmpty ? [] : [area];
  const cells = cellsOf(area.edges());
  return cells.length === 1 ? [area] : cells.map((cell) => Area.of(addUp(cell)));
}

const startOf = (edge: Edge): Vertex => (edge.sign > 0 ? edge.from : edge.to);
const endOf = (edge: Edge): Vertex => (edge.sign > 0 ? edge.to : edge.from);

/** The rings of one cell: first the outer one, anticlockwise, and then the holes, clockwise. None has a straight corner. */
export function ringsOf(cell: readonly Edge[]): Vertex[][] {
  const leaving = new Map<Vertex, Edge[]>();
  for (const edge of cell) if (!leaving.get(startOf(edge))?.push(edge)) leaving.set(startOf(edge), [edge]);
  const touches = leaving.size < cell.length;
  const rings: Vertex[][] = [];
  const close = (loop: readonly Edge[]): void => {
    const turning = loop.filter(({ line }, i) => line.compareSlope(loop[(i || loop.length) - 1].line) !== 0);
    const corners = turning.map(startOf);
    const first = corners.reduce((least, corner, i) => (corner.compare(corners[least]) < 0 ? i : least), 0);
    const isOuter = turning[first].line.side(corners[(first || corners.length) - 1]) > 0;
    rings.splice(isOuter ? 0 : rings.length, 0, [...corners.slice(first), ...corners.slice(0, first)]);
  };
  // The rings of a connected cell never touch in a circle, so any walk that is cut where it meets itself gives them.
  const passed = new Map<Vertex, number>();
  for (const [start, edges] of leaving) {
    if (edges.length === 0) continue;
    const path: Edge[] = [];
    for (let edge = edges.pop(); edge; edge = leaving.get(endOf(edge))?.pop()) {
      if (touches) passed.set(startOf(edge), path.length);
      path.push(edge);
      const back = endOf(edge) === start ? 0 : passed.get(endOf(edge));
      if (back === undefined) continue;
      const loop = path.splice(back);
      if (touches) for (const used of loop) passed.delete(startOf(used));
      close(loop);
    }
  }
  return rings;
}
