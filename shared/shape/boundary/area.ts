import { det, mul } from '../../number/int.js';
import { Ratio, sumOf } from '../../number/ratio.js';
import { Tally } from '../digest.js';
import { boundsOfEdges, clusters, edgeBounds, enclosing, girth, holds, overlap, type Bounds } from './bounds.js';
import { BoxTree } from './box-tree.js';
import { swapped, type Filling, type Selection } from './classes.js';
import { addUp, Edge, type Vertex } from './edge.js';
import { fillAny, fillEvenOdd, overlay, overlayNear } from './overlay.js';
import { isInside, type EdgeSource } from './probe.js';

/**
 * Areas are united in one sweep if they are few, or lie only a few deep. Otherwise they go in clusters, so that hidden
 * edges drop out before they cross each other.
 */
const [ONE_SWEEP, SHALLOW] = [8, 2];
/** With no more edges than this, an index is not worth making. */
const FEW = 12;

/** The edges of a ring that turns the same way at every corner and goes round once, or else nothing. */
function asConvex(ring: readonly Vertex[], edges: readonly Edge[]): readonly Edge[] | undefined {
  const turns = edges.map(({ line, sign }, i) => sign * line.side(ring[(i + 2) % ring.length]));
  const reversals = edges.filter(({ sign }, i) => sign !== edges[(i + 1) % edges.length].sign).length;
  return reversals === 2 && turns.every((turn) => turn !== 0 && turn === turns[0])
    ? edges.map((edge) => edge.times(turns[0]))
    : undefined;
}

/**
 * A bounded part of a plane, in that plane's own coordinates, known by its boundary: the maximal edges that have the
 * inside on one side. One area has one such set, whatever made it. It is immutable, and need not be connected.
 */
export class Area implements Filling<Area>, EdgeSource {
  /** A plain list until something is looked for by place. */
  #edges: readonly Edge[] | BoxTree<Edge>;
  #tally?: Tally<Edge>;
  readonly bounds: Bounds;
  /** The number of edges. */
  readonly size: number;

  private constructor(edges: readonly Edge[] | BoxTree<Edge>, tally?: Tally<Edge>) {
    this.#edges = edges;
    this.#tally = tally;
    [this.bounds, this.size] =
      edges instanceof BoxTree ? [edges.bounds, edges.size] : [boundsOfEdges(edges), edges.length];
  }

  /** The edges must be maximal, and bound an area. */
  static of(edges: readonly Edge[]): Area {
    return new Area(edges);
  }

  /** What rings enclose an odd number of times. They may cross, and repeat vertices. */
  static ofRings(rings: readonly (readonly Vertex[])[]): Area {
    const corners = rings.map((ring) => ring.filter((vertex, i) => vertex.compare(ring[(i + 1) % ring.length]) !== 0));
    const edges = corners.flatMap((ring) => ring.map((vertex, i) => Edge.between(vertex, ring[(i + 1) % ring.length])));
    return Area.of((corners.length === 1 && asConvex(corners[0], edges)) || fillEvenOdd(edges));
  }

  static union(areas: readonly Area[]): Area {
    if (areas.length === 1) return areas[0];
    if (areas.length <= ONE_SWEEP) return Area.of(fillAny(areas.map((area) => area.edges())));
    const extent = ({ minX, minY, maxX, maxY }: Bounds): number => (maxX - minX) * (maxY - minY);
    const depth =
      areas.reduce((sum, { bounds }) => sum + extent(bounds), 0) / extent(enclosing(areas.map(({ bounds }) => bounds)));
    const parts = depth < SHALLOW ? areas : clusters(areas, 4).map((some) => Area.union(some));
    return Area.of(fillAny(parts.map((part) => part.edges())));
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** In no fixed order. */
  edges(): readonly Edge[] {
    return this.#edges instanceof BoxTree ? this.#edges.all() : this.#edges;
  }

  /** At least the edges that reach into a box. */
  near(box: Bounds): readonly Edge[] {
    return this.size <= FEW || holds(box, this.bounds) ? this.edges() : this.#tree().near(box);
  }

  /** Whether the bounds of any edge reach into a box. */
  hasNear(box: Bounds): boolean {
    return this.size <= FEW ? this.edges().some((edge) => overlap(edgeBounds(edge), box)) : this.#tree().hasNear(box);
  }

  hashTotal(): bigint {
    return this.#ownTally().total((edge) => edge.key());
  }

  equals(other: Area): boolean {
    return (
      this === other ||
      (this.size === other.size &&
        addUp([...this.edges(), ...other.edges().map((edge) => edge.times(-1))]).length === 0)
    );
  }

  measure(): Ratio {
    return measureOf(this.edges());
  }

  /** With pieces of boundary added to this one's, which must leave the boundary of an area. It touches only those near. */
  plus(changes: readonly Edge[]): Area {
    if (changes.length === 0) return this;
    if (4 * changes.length > this.size) return Area.of(addUp([...this.edges(), ...changes]));
    const inLine = (change: Edge): Edge[] =>
      this.near(edgeBounds(change)).filter(({ line }) => line.compare(change.line) === 0);
    const removed = [...new Set(changes.flatMap(inLine))];
    const added = addUp([...removed, ...changes]);
    const tree = this.#tree().edited(removed, added);
    return new Area(tree, this.#ownTally().after(removed, added, tree.size));
  }

  combine(other: Area, selection: Selection): Area {
    if (this.size > other.size) return other.combine(this, swapped(selection));
    const { aOutside, bOutside, bInside, same, opposite } = selection;
    if (!overlap(this.bounds, other.bounds)) {
      if (!aOutside || this.isEmpty) return bOutside ? other : Area.of([]);
      return bOutside ? other.plus(this.edges()) : this;
    }
    if (other.size <= 2 * this.size) return Area.of(overlay(this.edges(), other.edges(), selection));
    // Where the larger one's boundary is kept, the result is that boundary and a change that is all near the smaller.
    if (!bOutside) return Area.of(this.select(other, selection));
    return other.plus(
      this.select(other, { ...selection, bOutside: 0, bInside: bInside - 1, same: same - 1, opposite: opposite + 1 }),
    );
  }

  /** The selected classes of this boundary and another, looking only near this one. `bOutside` must be 0. */
  select(other: EdgeSource, selection: Selection): Edge[] {
    const reach = girth(this.bounds);
    return overlayNear(this.edges(), other.near(this.bounds), selection, (at) => isInside(other, at, reach));
  }

  #tree(): BoxTree<Edge> {
    return this.#edges instanceof BoxTree ? this.#edges : (this.#edges = BoxTree.of(this.#edges, edgeBounds));
  }

  #ownTally(): Tally<Edge> {
    return (this.#tally ??= Tally.of({ [Symbol.iterator]: () => this.edges().values() }));
  }
}

/** The area that a closed boundary encloses. */
export function measureOf(edges: readonly Edge[]): Ratio {
  return sumOf(
    edges.map(({ from, to, sign }) => Ratio.of(mul(sign, det(from.x, from.y, to.x, to.y)), mul(2, mul(from.w, to.w)))),
  );
}
