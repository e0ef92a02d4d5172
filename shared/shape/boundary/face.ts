import { spend } from '../../input/budget.js';
import { int, neg } from '../../number/int.js';
import type { Area } from './area.js';
import { boundsOf, down, HUGE, isClamped, up, type Bounds } from './bounds.js';
import { Edge, Straight, type Vertex } from './edge.js';
import type { PlaneCarrier } from './plane-carrier.js';
import { isInside, netSteps, type Step } from './probe.js';

/** All of a body's boundary that lies on one plane and faces one way. It need not be connected. */
export class Face {
  readonly bounds: Bounds;

  constructor(
    readonly carrier: PlaneCarrier,
    /** 1 if the outside is on the side of the carrier's normal, and -1 if it is on the other. */
    readonly facing: number,
    readonly area: Area,
  ) {
    this.bounds = carrier.liftBounds(area.bounds);
  }
}

/** With no more edges than this, looking at them all beats finding the near ones. */
const FEW = 24;

/** Where a line that is moved a hair to one side (1 for its left) goes in and out of an area, among some edges. */
function stepsAmong(edges: readonly Edge[], line: Straight, side: number): Step[] {
  const steps: Step[] = [];
  spend(0.25 + edges.length / 32);
  for (const edge of edges) {
    const from = line.side(edge.from) * side;
    const to = line.side(edge.to) * side;
    if (from > 0 === to > 0) continue;
    const at = from === 0 ? edge.from : to === 0 ? edge.to : edge.line.crossing(line);
    // An edge that runs from the line's left to its right has its own left ahead.
    steps.push({ at, rise: (from > 0 ? edge.sign : -edge.sign) * side });
  }
  return netSteps(steps);
}

/** The line `x = value` or `y = value`, for a whole number of `unit`s, which is a power of two. */
function ruler(isX: boolean, value: number, unit: number): Straight {
  const [n, d] = unit >= 1 ? [int(BigInt(value)), 1] : [int(BigInt(value / unit)), int(BigInt(1 / unit))];
  return Straight.of(isX ? d : 0, isX ? 0 : d, neg(n));
}

/** As `stepsAmong` all edges, but right only within a window, and looking no further than the nearest step. */
function stepsNear(area: Area, line: Straight, side: number, window: Bounds): Step[] {
  const isX = Math.abs(line.fa) <= line.fb;
  const range = (box: Bounds): number[] => (isX ? [box.minX, box.maxX] : [box.minY, box.maxY]);
  const [[start, end], [first, last]] = [range(window), range(area.bounds)];
  for (
    let unit =
      2 ** Math.ceil(Math.log2(Math.max((end - start) / 4, (last - first) * 1e-6, Math.abs(start) * 1e-9, 1 / HUGE)));
    ;
    unit *= 4
  ) {
    const [low, high] = [(Math.floor(start / unit) - 1) * unit, (Math.ceil(end / unit) + 1) * unit];
    const [from, to] = [low, high].map((value) => ruler(isX, value, unit).crossing(line)).sort((a, b) => a.compare(b));
    const box = boundsOf(down(from.fx), down(Math.min(from.fy, to.fy)), 0, up(to.fx), up(Math.max(from.fy, to.fy)), 0);
    const near = area.near(box);
    const steps = stepsAmong(near, line, side).filter(({ at }) => from.compare(at) < 0 && at.compare(to) < 0);
    if (steps.length === 0) {
      if (low < first && high > last) return [];
      // The line is all inside or all outside. An end says which, unless an edge passes through that.
      if (near.some((edge) => edge.line.side(from) === 0)) continue;
      return isInside(area, from, high - low)
        ? [
            { at: from, rise: 1 },
            { at: to, rise: -1 },
          ]
        : [];
    }
    return [
      ...(steps[0].rise < 0 ? [{ at: from, rise: 1 }] : []),
      ...steps,
      ...(steps[steps.length - 1].rise > 0 ? [{ at: to, rise: -1 }] : []),
    ];
  }
}

/**
 * Where a face is cut by a plane that is moved a hair to one side (1 for that of its normal): edges of the body's
 * section, in that plane's coordinates. With a window, they need only be right within it.
 */
export function chordsOf({ carrier, facing, area }: Face, plane: PlaneCarrier, side: number, window?: Bounds): Edge[] {
  const [a, b, c] = carrier.trace(plane);
  const sense = Straight.senseOf(a, b);
  if (sense === 0) return [];
  const line = Straight.of(a, b, c);
  const box =
    window && area.size > FEW && !isClamped(area.bounds) && !isClamped(window)
      ? carrier.flattenBounds(window)
      : undefined;
  const steps = box ? stepsNear(area, line, side * sense, box) : stepsAmong(area.edges(), line, side * sense);
  if (steps.length === 0) return [];
  const [p, q, r] = plane.trace(carrier);
  const [across, sign] = [Straight.of(p, q, r), -facing * Straight.senseOf(p, q)];
  const ends: Vertex[] = steps.map(({ at }) => plane.adopt(at, carrier));
  const chords: Edge[] = [];
  for (let i = 0; i < ends.length; i += 2) {
    const isForward = ends[i].compare(ends[i + 1]) < 0;
    chords.push(new Edge(across, ends[isForward ? i : i + 1], ends[isForward ? i + 1 : i], sign));
  }
  return chords;
}
