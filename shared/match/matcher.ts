import { Line } from '../shape/line.js';
import { Point } from '../shape/point.js';
import { Shape } from '../shape/shape.js';
import { allHosts } from './candidates.js';
import { isWithin, type TransformClass } from './classes.js';
import { embed } from './embed.js';
import { Fitter } from './fit.js';
import { touches } from './invariants.js';
import { LinearSolver } from './linear-solver.js';
import { Match } from './match.js';
import { MetricSolver } from './metric-solver.js';
import { Pattern, type Solver } from './pattern.js';
import { Planner } from './plan.js';
import { ShapeGraph } from './shape-graph.js';
import { permute, symmetriesAmong, type Embedding, type Symmetry } from './symmetry.js';

/** With no more copies of a label than this, the search starts there even if it must then try every line. */
const RARE = 8;

/** All that is worked out about a part and a class before any shape is searched. */
export class Matcher {
  readonly pattern: Pattern;
  readonly fitter: Fitter;
  readonly symmetries: readonly Symmetry[];
  readonly #solver?: Solver;
  readonly #planner?: Planner;

  /** `right` is a rule's right side, which the transformations must suit too. */
  constructor(
    part: Shape,
    readonly under: TransformClass,
    right = Shape.EMPTY,
  ) {
    const pattern = (this.pattern = new Pattern(part));
    if (!part.isEmpty) {
      this.#solver =
        under === 'affine' || under === 'projective'
          ? new LinearSolver(pattern, under)
          : new MetricSolver(pattern, under);
      this.#planner = new Planner(pattern, this.#solver, under);
    }
    this.fitter = new Fitter(pattern, this.#solver, under, right);
    this.symmetries = symmetriesAmong(pattern, this.#embeddings(new ShapeGraph(part), []));
  }

  /** Whether the part leaves a transformation some freedom, so that its matches come in families. */
  isIndeterminateIn(shape: Shape): boolean {
    if (this.#planner?.least !== 0) return true;
    if (this.under === 'translation') return false;
    const [own, needed] = [this.pattern.dimension, this.fitter.dimension];
    if (!isWithin(this.under, 'similarity')) {
      return own < Math.max(2, needed) || (this.#solver instanceof LinearSolver && this.#solver.isLoose);
    }
    const canRoll = own === 1 && (needed === 3 || (needed === 2 && !shape.isPlanar));
    return own === 0 || canRoll;
  }

  /** One match for each subshape, with a pause (`undefined`) now and then. */
  *search(graph: ShapeGraph): Generator<Match | undefined, void> {
    for (const embedding of this.#embeddings(graph, this.symmetries)) {
      if (!embedding) yield undefined;
      else if (this.#suitsRight(embedding)) yield new Match(this, embedding.corners);
    }
  }

  #suitsRight({ corners }: Embedding): boolean {
    const { fitter } = this;
    return !fitter.canFail || this.symmetries.some((it) => fitter.fit(permute(corners, it.corners)).length > 0);
  }

  #embeddings(graph: ShapeGraph, symmetries: readonly Symmetry[]): Iterable<Embedding | undefined> {
    if (!this.#planner) return [{ corners: [], hosts: [] }];
    const { pattern, under } = this;
    const first = this.#start(graph);
    const seeds = allHosts(graph, pattern.elements[first]);
    return embed({ pattern, under, plan: this.#planner.from(first), graph, seeds, symmetries });
  }

  /** Starts at the rarest label, unless a line would keep the rest of the search nearer to home. */
  #start(graph: ShapeGraph): number {
    const { elements } = this.pattern;
    const line = elements.findIndex((element) => element instanceof Line);
    if (line === 0) return 0;
    const counts = elements
      .filter((element) => element instanceof Point)
      .map(({ label }) => graph.labelled(label).length);
    const label = counts.indexOf(counts.reduce((a, b) => Math.min(a, b)));
    const isOnLine = elements.some((other) => other instanceof Line && touches(other, elements[label]));
    return line < 0 || isOnLine || counts[label] <= RARE || this.under !== 'similarity' ? label : line;
  }
}
