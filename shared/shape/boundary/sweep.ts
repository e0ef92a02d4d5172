import { spend } from '../../input/budget.js';
import type { Edge, Straight, Vertex } from './edge.js';

/** A place where edges start or end. */
interface Stop {
  readonly at: Vertex;
  readonly order: number;
  /** The first of a list. */
  starting: Segment | undefined;
}

/** All that lies on one line under the sweep. The same object goes on through every vertex that it passes. */
export class Segment {
  /** Whether it reaches the current vertex from before, and whether it goes on from it. */
  arrives = false;
  leaves = true;
  /** For whoever sweeps: the winding just under it, and what is known about the run that it is on. */
  under = 0;
  label = 0;
  labelUnder = 0;
  since?: Vertex;
  /** The last crossing that it is known to pass through, and the last segment that it was found to cross. */
  hit?: Vertex;
  crosses?: Segment;
  /** Another that starts where this one does. */
  next?: Segment;

  constructor(
    readonly line: Straight,
    public end: Stop,
    /** How much the winding rises across it, from right to left. */
    public rise: number,
  ) {}

  get over(): number {
    return this.under + this.rise;
  }
}

interface Crossing {
  readonly at: Vertex;
  readonly lower: Segment;
  readonly upper: Segment;
}

/** A binary heap of the crossings ahead. */
class Crossings {
  readonly #heap: Crossing[] = [];

  get next(): Crossing | undefined {
    return this.#heap[0];
  }

  push(crossing: Crossing): void {
    const heap = this.#heap;
    let i = heap.length;
    for (; i > 0 && crossing.at.compare(heap[(i - 1) >> 1].at) < 0; i = (i - 1) >> 1) heap[i] = heap[(i - 1) >> 1];
    heap[i] = crossing;
  }

  pop(): void {
    const heap = this.#heap;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let i = 0;
    for (let child = 1; child < heap.length; i = child, child = 2 * i + 1) {
      if (child + 1 < heap.length && heap[child + 1].at.compare(heap[child].at) < 0) child++;
      if (heap[child].at.compare(last.at) >= 0) break;
      heap[i] = heap[child];
    }
    heap[i] = last;
  }
}

/** Edges, and what one unit of their signs adds to the winding. */
export type Channel = readonly [edges: readonly Edge[], unit: number];

function stopsOf(channels: readonly Channel[]): Stop[] {
  // Neighbouring edges share their vertex, which is then sorted only once.
  const vertices: Vertex[] = [];
  const note = (vertex: Vertex): void => {
    if (vertices[vertex.place] !== vertex) vertex.place = vertices.push(vertex) - 1;
  };
  for (const [edges] of channels) {
    for (const { from, to } of edges) {
      note(from);
      note(to);
    }
  }
  const stops: Stop[] = [];
  let stop: Stop | undefined;
  for (const at of vertices.sort((a, b) => a.compare(b))) {
    if (stop?.at.compare(at) !== 0) stops.push((stop = { at, order: stops.length, starting: undefined }));
    at.place = stop.order;
  }
  for (const [edges, unit] of channels) {
    for (const { line, from, to, sign } of edges)
      startAt(stops[from.place], new Segment(line, stops[to.place], sign * unit));
  }
  return stops;
}

function startAt(stop: Stop, segment: Segment): void {
  segment.next = stop.starting;
  stop.starting = segment;
}

/** Puts a segment that starts at a vertex after those whose slope is no greater. Says whether one has the same. */
function insertBySlope(fan: Segment[], segment: Segment): boolean {
  let [low, isTied] = [0, false];
  for (let high = fan.length; low < high;) {
    const middle = (low + high) >> 1;
    const order = fan[middle].line.compareSlope(segment.line);
    isTied ||= order === 0;
    if (order <= 0) low = middle + 1;
    else high = middle;
  }
  let i = fan.push(segment) - 1;
  for (; i > low; i--) fan[i] = fan[i - 1];
  fan[i] = segment;
  return isTied;
}

/** One segment for each line through a vertex. It goes as far as the shortest on it; the others start again there. */
function mergeCollinear(fan: Segment[]): Segment[] {
  const merged: Segment[] = [];
  for (let start = 0, next = 1; start < fan.length; start = next++) {
    const first = fan[start];
    merged.push(first);
    while (next < fan.length && fan[next].line.compareSlope(first.line) === 0) next++;
    if (next === start + 1) continue;
    const going = fan.slice(start, next).filter(({ leaves }) => leaves);
    const end = going.reduce((soonest, it) => (it.end.order < soonest.order ? it.end : soonest), going[0].end);
    let rise = 0;
    for (const segment of going) {
      rise += segment.rise;
      if (segment.end !== end) startAt(end, new Segment(segment.line, segment.end, segment.rise));
    }
    first.end = end;
    first.rise = rise;
    first.leaves = rise !== 0;
  }
  return merged;
}

/**
 * Is called at each vertex with the segments through it, by slope: those that leave from the lowest up, and so those
 * that arrive from the highest down. The first `place` of `active` are the segments that pass under the vertex.
 */
export type Visit = (at: Vertex, fan: readonly Segment[], active: readonly Segment[], place: number) => void;

/**
 * The sweep of Bentley and Ottmann, in exact arithmetic and with no special cases: vertices come in order of x and then
 * y, as if the sweep line leaned a little. Edges may cross, touch and overlap in any way.
 */
export function sweep(channels: readonly Channel[], visit: Visit): void {
  const stops = stopsOf(channels);
  const crossings = new Crossings();
  // Moving the tail of an array is quicker than a balanced tree for as many segments as one line ever cuts.
  const active: Segment[] = [];

  function lookAhead(lower: Segment | undefined, upper: Segment | undefined): void {
    if (!lower || !upper || lower.end === upper.end || lower.crosses === upper) return;
    const swaps =
      lower.end.order < upper.end.order ? upper.line.side(lower.end.at) > 0 : lower.line.side(upper.end.at) < 0;
    if (!swaps) return;
    lower.crosses = upper;
    crossings.push({ at: lower.line.crossing(upper.line), lower, upper });
  }

  for (let done = 0; done < stops.length;) {
    const soonest = crossings.next?.at;
    const stop = soonest && soonest.compare(stops[done].at) < 0 ? undefined : stops[done++];
    const at = stop?.at ?? soonest ?? stops[done].at;
    for (let crossing = crossings.next; crossing?.at.compare(at) === 0; crossing = crossings.next) {
      crossing.lower.hit = crossing.upper.hit = at;
      crossings.pop();
    }
    let low = 0;
    for (let high = active.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sideOf(active[middle], at, stop) > 0) low = middle + 1;
      else high = middle;
    }
    let high = low;
    while (high < active.length && sideOf(active[high], at, stop) === 0) high++;

    let fan: Segment[] = [];
    for (let i = high - 1; i >= low; i--) {
      const segment = active[i];
      segment.arrives = true;
      segment.leaves = segment.end !== stop;
      fan.push(segment);
    }
    let hasTies = false;
    for (let segment = stop?.starting; segment; segment = segment.next)
      hasTies = insertBySlope(fan, segment) || hasTies;
    if (hasTies) fan = mergeCollinear(fan);
    spend(1);
    visit(at, fan, active, low);

    let end = low;
    for (const segment of fan) {
      if (!segment.leaves) continue;
      if (end < high) active[end] = segment;
      else active.splice(end, 0, segment);
      end++;
    }
    if (end < high) active.splice(end, high - end);
    if (low > 0) lookAhead(active[low - 1], active[low]);
    if (end > low) lookAhead(active[end - 1], active[end]);
  }
}

/** Knowing that a segment ends or crosses here saves the one test that doubles cannot decide. */
function sideOf(segment: Segment, at: Vertex, stop: Stop | undefined): number {
  return segment.end === stop || segment.hit === at ? 0 : segment.line.side(at);
}
