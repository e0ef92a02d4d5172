import { boxAround, BoxIndex, grow, type Box } from '../shape/box-index.js';
import { Carrier } from '../shape/carrier.js';
import { compareElements, endsOf, type Element } from '../shape/element.js';
import { runAround } from '../shape/element-set.js';
import { alongside, Line } from '../shape/line.js';
import { Point } from '../shape/point.js';
import type { Shape } from '../shape/shape.js';
import { distinct, Vec } from '../shape/vec.js';
import { DirectionTable } from './direction-table.js';

/** The most crossings that a graph remembers, so that a long search does not end up holding them all. */
const MEMORY = 1_000_000;

/** With no more lines than this in a direction, trying them all beats asking the spatial index. */
const FEW = 8;

const graphs = new WeakMap<Shape, ShapeGraph>();

/**
 * A large shape as a graph whose edges are worked out when a search asks for them. Every list comes in canonical
 * order, so a search visits equal shapes in the same order however they were made.
 */
export class ShapeGraph {
  #shape: Shape;
  #index?: BoxIndex;
  #lines?: readonly Line[];
  #directions?: DirectionTable;
  readonly #labelled = new Map<string, Point[]>();
  readonly #meeting = new Map<Line, Line[]>();
  #remembered = 0;

  constructor(shape: Shape) {
    this.#shape = shape;
  }

  /** The graph that all searches of one shape share. It must not be moved. */
  static of(shape: Shape): ShapeGraph {
    const graph = graphs.get(shape) ?? new ShapeGraph(shape);
    graphs.set(shape, graph);
    return graph;
  }

  get shape(): Shape {
    return this.#shape;
  }

  /** Becomes the graph of another shape, at the cost of the change, which it returns. */
  moveTo(shape: Shape): [removed: Element[], added: Element[]] {
    const [removed, added] = this.#shape.changesTo(shape);
    if (removed.length > shape.wire.size) this.#index = undefined;
    this.#index?.update(removed, added);
    this.#shape = shape;
    this.#lines = undefined;
    this.#labelled.clear();
    this.#directions = undefined;
    if (!this.#index || removed.length + added.length > this.#meeting.size) this.#forgetMeetings();
    else for (const line of [...removed, ...added]) if (line instanceof Line) this.#forgetMeetingsOf(line);
    return [removed, added];
  }

  lines(): readonly Line[] {
    return (this.#lines ??= this.#shape.lineSet.toArray());
  }

  labelled(label: string): readonly Point[] {
    const points =
      this.#labelled.get(label) ??
      runAround(this.#shape.pointSet.tree, new Point(Vec.ZERO, label), (point) => point.label === label);
    this.#labelled.set(label, points);
    return points;
  }

  /** The lines on a carrier. */
  collinear(carrier: Carrier): Line[] {
    const probe = new Line(carrier, Vec.ZERO, Vec.ZERO);
    return runAround(this.#shape.lineSet.tree, probe, (line) => line.carrier.equals(carrier));
  }

  /** The lines in a direction. If there are more than `most`, only some, but more than `most`. */
  parallel(direction: Vec, most = Infinity): readonly Line[] {
    const probe = new Line(Carrier.along(direction, Vec.ZERO), Vec.ZERO, Vec.ZERO);
    return runAround(this.#shape.lineSet.tree, probe, (line) => line.carrier.direction.equals(direction), most);
  }

  /** Finds elements by place, in no fixed order. */
  get index(): BoxIndex {
    return (this.#index ??= new BoxIndex(this.#shape.elements()));
  }

  /** Every element that reaches into a box, and perhaps some that only come near it. */
  within(box: Box): Element[] {
    return this.index.search(box).sort(compareElements);
  }

  /** Every element within a distance of another, and perhaps some that are further. */
  near(element: Element, distance = 0): Element[] {
    return this.within(grow(boxAround(endsOf(element)), distance));
  }

  /** The lines on other carriers that really touch or cross any line, in no fixed order. */
  crossed(line: Line): Line[] {
    return this.index
      .search(boxAround(endsOf(line)))
      .filter((other): other is Line => other instanceof Line && line.meets(other));
  }

  /** As `crossed`, but in order, for one of the shape's own lines. */
  meeting(line: Line): readonly Line[] {
    let lines = this.#meeting.get(line);
    if (!lines) {
      lines = this.crossed(line).sort(compareElements);
      if (this.#remembered > MEMORY) this.#forgetMeetings();
      this.#remembered += lines.length + 1;
      this.#meeting.set(line, lines);
    }
    return lines;
  }

  /** Those of `meeting` that are in one direction. It may never need the index of the whole shape. */
  meetingAlong(line: Line, direction: Vec): Line[] {
    // A search that goes through all the lines asks so often that a table pays for itself.
    if (this.#lines) return (this.#directions ??= new DirectionTable(this.#lines)).meeting(line, direction);
    const few = this.parallel(direction, FEW);
    return few.length <= FEW
      ? few.filter((other) => line.meets(other))
      : this.meeting(line).filter(({ carrier }) => carrier.direction.equals(direction));
  }

  /** The ends of a line and the places where other lines meet it or end on it, in order. */
  stops(line: Line): Vec[] {
    const inLine = alongside(this.#shape.lineSet.tree, line).flatMap(({ from, to }) => [from, to]);
    return distinct([
      ...inLine.filter((end) => line.spans(end)),
      ...this.meeting(line).flatMap((other) => line.meeting(other) ?? []),
    ]);
  }

  #forgetMeetingsOf(line: Line): void {
    for (const other of [line, ...this.crossed(line)]) this.#meeting.delete(other);
  }

  #forgetMeetings(): void {
    this.#meeting.clear();
    this.#remembered = 0;
  }
}
