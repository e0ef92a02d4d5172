import * as z from 'zod/mini';
import { InputError } from '../input/error.js';
import { validate } from '../input/validate.js';
import { writePosition, type PositionJSON } from '../shape/json.js';
import { Line } from '../shape/line.js';
import type { Shape } from '../shape/shape.js';
import { distinct, type Vec } from '../shape/vec.js';
import {
  carrierNodes,
  countedCrossings,
  HEURISTICS,
  positionsAlong,
  type CrossingKind,
  type Heuristic,
} from './crossings.js';
import { ShapeGraph } from './shape-graph.js';

export const GRAPH_KINDS = ['inverted', 'maximal', 'direct', 'over-complete', 'elaborate'] as const;
export type GraphKind = (typeof GRAPH_KINDS)[number];

export interface GraphNode {
  id: string;
  /** A node for a position has `at`, and one for a maximal line or a carrier has `lines`. */
  at?: PositionJSON;
  labels?: string[];
  lines?: { from: PositionJSON; to: PositionJSON }[];
}

export interface GraphEdge {
  from: string;
  to: string;
  /** The maximal line that the edge is all or part of, as an index into the shape's canonical `lines`. */
  line?: number;
  /** The rest is for a half-intersection: the crossing of `to`, as the carrier `from` sees it. */
  kind?: CrossingKind;
  at?: PositionJSON;
  /** The same for coincident crossings, and for all the crossings of one direction at infinity. */
  crossing?: number;
  /** Its place along `from`. */
  order?: number;
  /** Whether `to` is drawn just before the crossing, and just after it. */
  drawn?: [before: boolean, after: boolean];
}

export interface Graph {
  format: 'iceray-graph/1';
  kind: GraphKind;
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphOptions {
  /** `inverted` by default. */
  kind?: GraphKind;
  /** For the inverted graph, which crossings to take: `all` by default. */
  crossings?: Heuristic;
}

const MAX_EDGES = 1_000_000;

function checkSize(edges: number): void {
  if (edges > MAX_EDGES) throw new InputError(`the graph is past the limit of ${MAX_EDGES} edges`);
}

/** Numbers things by key, in the order that they are first seen. */
function numberer(): (key: string) => number {
  const numbers = new Map<string, number>();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
}

class Builder {
  readonly nodes: GraphNode[] = [];
  readonly edges: GraphEdge[] = [];
  readonly #positions = new Map<string, GraphNode>();

  constructor(private readonly shape: Shape) {}

  json(position: Vec): PositionJSON {
    return writePosition(position, this.shape.isPlanar);
  }

  position(at: Vec): GraphNode {
    let node = this.#positions.get(at.key());
    if (!node) {
      node = { id: `p${this.#positions.size}`, at: this.json(at) };
      this.#positions.set(at.key(), node);
      this.nodes.push(node);
    }
    return node;
  }

  lines(id: string, lines: readonly Line[]): void {
    this.nodes.push({ id, lines: lines.map(({ from, to }) => ({ from: this.json(from), to: this.json(to) })) });
  }

  edge(edge: GraphEdge): void {
    checkSize(this.edges.push(edge));
  }
}

function invert(shape: Shape, heuristic: Heuristic, builder: Builder): void {
  const nodes = carrierNodes(shape.lineSet.toArray());
  checkSize(nodes.length * (nodes.length - 1));
  const crossings = countedCrossings(nodes, heuristic);
  const along = positionsAlong(nodes, crossings).map((positions) => new Map(positions.map((at, i) => [at.key(), i])));
  const crossingNumber = numberer();
  nodes.forEach(({ lines }, i) => builder.lines(`c${i}`, lines));
  const halves = crossings.flatMap(({ between, kind, at }) =>
    [between, between.toReversed()].map(([from, to]) => ({
      from,
      to,
      kind,
      at,
      order: along[from].get(at?.key() ?? '') ?? along[from].size,
    })),
  );
  for (const { from, to, kind, at, order } of halves.sort(
    (a, b) => a.from - b.from || a.order - b.order || a.to - b.to,
  )) {
    const crossing = crossingNumber(at ? at.key() : `∞ ${nodes[from].carrier.direction.key()}`);
    const host = at && nodes[to].lines.find((line) => line.spans(at));
    const drawn: GraphEdge['drawn'] = at && host ? [!host.from.equals(at), !host.to.equals(at)] : [false, false];
    builder.edge({ from: `c${from}`, to: `c${to}`, kind, ...(at && { at: builder.json(at) }), crossing, order, drawn });
  }
  for (const at of distinct(shape.pointSet.toArray().map((point) => point.at))) {
    nodes.forEach(
      ({ lines }, i) =>
        lines.some((line) => line.has(at)) && builder.edge({ from: `c${i}`, to: builder.position(at).id }),
    );
  }
}

function alongLines(shape: Shape, kind: Exclude<GraphKind, 'inverted'>, builder: Builder): void {
  const graph = ShapeGraph.of(shape);
  graph.lines().forEach((line, index) => {
    const link = (from: Vec, to: Vec): void =>
      builder.edge({ from: builder.position(from).id, to: builder.position(to).id, line: index });
    if (kind === 'maximal') return link(line.from, line.to);
    const met = graph
      .near(line)
      .flatMap((other) => (other instanceof Line ? (line.meeting(other) ?? []) : line.has(other.at) ? other.at : []));
    if (kind === 'elaborate') {
      builder.lines(`l${index}`, [line]);
      return distinct(met).forEach((at) => builder.edge({ from: `l${index}`, to: builder.position(at).id }));
    }
    const stops = distinct([line.from, line.to, ...met]);
    stops.forEach((from, i) =>
      stops.slice(i + 1, kind === 'direct' ? i + 2 : undefined).forEach((to) => link(from, to)),
    );
  });
}

const optionsSchema = z.strictObject({
  kind: z.optional(z.enum(GRAPH_KINDS)),
  crossings: z.optional(z.enum(HEURISTICS)),
});

/** A whole shape as one of the five graphs that Wortmann compares. Searches do not use these: they build none whole. */
export function shapeGraph(shape: Shape, options: GraphOptions = {}): Graph {
  const { kind = 'inverted', crossings } = validate(optionsSchema, options);
  if (crossings && kind !== 'inverted')
    throw new InputError('only the inverted graph has a choice of crossings', 'crossings');
  if (shape.hasBodies) throw new InputError('these graphs are of points and lines, and the shape has planes or solids');
  const builder = new Builder(shape);
  if (kind === 'inverted') invert(shape, crossings ?? 'all', builder);
  else alongLines(shape, kind, builder);
  for (const { at, label } of shape.pointSet) (builder.position(at).labels ??= []).push(label);
  return { format: 'iceray-graph/1', kind, nodes: builder.nodes, edges: builder.edges };
}
