import { BTreeEx } from 'sorted-btree/extended/index.js';
import { mul, neg } from '../../number/int.js';
import { Ratio, sumOf } from '../../number/ratio.js';
import { Tally, totalText } from '../digest.js';
import { runsOf } from '../partition.js';
import { Area, measureOf } from './area.js';
import { boundsOfEdges, edgeBounds, girth, holds, overlap, type Bounds } from './bounds.js';
import { BoxTree } from './box-tree.js';
import { piecesOf } from './cells.js';
import { SELECTIONS, swapped, type Filling, type Selection } from './classes.js';
import { addUp, Edge, scaled, type Vertex } from './edge.js';
import { chordsOf, Face } from './face.js';
import { fillOutside, overlay } from './overlay.js';
import type { PlaneCarrier } from './plane-carrier.js';
import { isInside } from './probe.js';

/** A piece of boundary, as the edges of an area on a plane. */
export interface Patch {
  readonly carrier: PlaneCarrier;
  readonly facing: number;
  readonly edges: readonly Edge[];
  /** It is taken away, and its edges are turned round. */
  readonly isLoss?: boolean;
}

type Key = Pick<Face, 'carrier' | 'facing'>;
export const compareKeys = (a: Key, b: Key): number => a.carrier.compare(b.carrier) || a.facing - b.facing;

/**
 * A box over some of a face. A face's tiles cover it, perhaps with room to spare. They, not the face, are found by
 * place: coplanar walls all over a large design are one face, whose own bounds would be near everything.
 */
interface Tile extends Key {
  readonly bounds: Bounds;
  /** A vertex in the box. */
  readonly sample: Vertex;
}

function tilesOf({ carrier, facing }: Key, area: Area): Tile[] {
  return piecesOf(area).map((piece) => ({
    carrier,
    facing,
    bounds: carrier.liftBounds(piece.bounds),
    sample: piece.edges()[0].from,
  }));
}

/** Whether some of a face may still be under a tile. */
function isUnder(tile: Tile, { carrier, area }: Face): boolean {
  const box = carrier.flattenBounds(tile.bounds);
  return area.hasNear(box) || isInside(area, tile.sample, girth(box));
}

/** A body with no more tiles than this is cut whole, which needs no probing for what is inside. */
const FEW = 12;
/** Bodies whose bounds meet more others than this, on average, are a heap. */
const NEIGHBOURS = 40;

/** A face's classes against another body. What is in none of them is outside. */
export interface Classified {
  readonly inside: readonly Edge[];
  readonly same: readonly Edge[];
  readonly opposite: readonly Edge[];
}

/** A bounded part of space, known by its faces. One body has one such set. It is immutable, and need not be connected. */
export class Body implements Filling<Body> {
  readonly #byKey: BTreeEx<Key, Face>;
  readonly #byPlace: BoxTree<Tile>;
  readonly #tally: Tally<Face>;

  private constructor(byKey: BTreeEx<Key, Face>, byPlace: BoxTree<Tile>, tally?: Tally<Face>) {
    [this.#byKey, this.#byPlace] = [byKey, byPlace];
    this.#tally = tally ?? Tally.of({ [Symbol.iterator]: () => byKey.values() });
  }

  /** The faces must differ in carrier or facing, and bound a body. */
  static of(faces: readonly Face[]): Body {
    const byKey = new BTreeEx<Key, Face>(
      faces.map((face) => [face, face]),
      compareKeys,
    );
    return new Body(
      byKey,
      BoxTree.of(
        faces.flatMap((face) => tilesOf(face, face.area)),
        ({ bounds }) => bounds,
      ),
    );
  }

  /** The patches must add up to the boundary of a body. */
  static ofPatches(patches: readonly Patch[]): Body {
    return Body.of([]).#plus(patches);
  }

  /**
   * Where each body has few neighbours, a face keeps what none of them covers from outside, and nothing is built on
   * the way. A heap is added one body at a time, so that hidden faces drop out before they cross each other.
   */
  static union(bodies: readonly Body[]): Body {
    const tree = BoxTree.of(bodies, ({ bounds }) => bounds);
    let room = NEIGHBOURS * bodies.length;
    if (bodies.length <= 2 || bodies.some(({ bounds }) => (room -= tree.near(bounds).length) < 0))
      return bodies.reduce((sum, body) => sum.combine(body, SELECTIONS.sum));
    const exposed = bodies.flatMap((body) =>
      body.faces().flatMap((face) => {
        const { carrier, facing, area, bounds } = face;
        const cover = tree.near(bounds).flatMap((other) => (other === body ? [] : other.#cover(face)));
        if (cover.length === 0) return face;
        const edges = fillOutside(area.edges(), cover);
        return edges.length > 0 ? new Face(carrier, facing, Area.of(edges)) : [];
      }),
    );
    return Body.of(
      runsOf(exposed, compareKeys).map((run) =>
        run.length === 1 ? run[0] : new Face(run[0].carrier, run[0].facing, Area.union(run.map(({ area }) => area))),
      ),
    );
  }

  /** The number of faces. */
  get size(): number {
    return this.#byKey.size;
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  get bounds(): Bounds {
    return this.#byPlace.bounds;
  }

  /** In a fixed order. */
  faces(): Face[] {
    return this.#byKey.valuesArray();
  }

  /** At least the faces that reach into some bounds. */
  near(bounds: Bounds): Face[] {
    return [...new Set(this.#byPlace.near(bounds).flatMap((tile) => this.#byKey.get(tile) ?? []))];
  }

  hashTotal(): bigint {
    return this.#tally.total(
      ({ carrier, facing, area }) => `face ${carrier.key()} ${facing} ${totalText(area.hashTotal())}`,
    );
  }

  equals(other: Body): boolean {
    return (
      this === other ||
      (this.size === other.size && this.faces().every((face) => other.#byKey.get(face)?.area.equals(face.area)))
    );
  }

  measure(): Ratio {
    return volumeOf(this.faces().map(({ carrier, facing, area }) => ({ carrier, facing, edges: area.edges() })));
  }

  /** The part of an area on a plane that has this body just beside it, on one side (1 for that of the normal). */
  beside(carrier: PlaneCarrier, side: number, area: Area): readonly Edge[] {
    if (!overlap(carrier.liftBounds(area.bounds), this.bounds)) return [];
    if (this.#byPlace.size <= Math.max(FEW, area.size / 4)) {
      const section = this.faces().flatMap((face) => chordsOf(face, carrier, side));
      if (section.length === 0) return [];
      if (area.size <= 4 * section.length) return overlay(area.edges(), section, SELECTIONS.product);
      const reduced = addUp(section).map(
        ({ line, from, to, sign }) => new Edge(line, from.reduced(), to.reduced(), sign),
      );
      return area.combine(Area.of(reduced), SELECTIONS.product).edges();
    }
    const near = (box: Bounds): Edge[] => {
      const window = carrier.liftBounds(box);
      return this.near(window).flatMap((face) =>
        chordsOf(face, carrier, side, window).filter((chord) => overlap(edgeBounds(chord), box)),
      );
    };
    const source = { bounds: carrier.flattenBounds(this.bounds), near };
    const pieces = piecesOf(area).map((piece) => piece.select(source, SELECTIONS.product));
    return pieces.length === 1 ? pieces[0] : addUp(pieces.flat());
  }

  /** Classifies a face of another body against this one. */
  classify({ carrier, facing, area }: Face): Classified {
    const [same, opposite] = [facing, -facing].map(
      (way) => this.#byKey.get({ carrier, facing: way })?.area.combine(area, SELECTIONS.product).edges() ?? [],
    );
    // This body is on the face's inner side where the face is inside it, and where they are same-shared.
    const backed = this.beside(carrier, -facing, area);
    return { inside: same.length > 0 ? addUp([...backed, ...scaled(same, -1)]) : backed, same, opposite };
  }

  combine(other: Body, selection: Selection): Body {
    if (this.size > other.size) return other.combine(this, swapped(selection));
    const { aOutside, aInside, bOutside, bInside, same, opposite } = selection;
    const patches: Patch[] = [];
    /** Puts a class in the state that the selection wants, from the one that it has if it is left alone. */
    const change = ({ carrier, facing }: Key, edges: readonly Edge[], from: number, to: number): void => {
      if (from === to || edges.length === 0) return;
      if (from !== 0) patches.push({ carrier, facing: facing * from, edges: scaled(edges, -1), isLoss: true });
      if (to !== 0) patches.push({ carrier, facing: facing * to, edges });
    };
    for (const face of this.faces()) {
      const classes = other.classify(face);
      change(face, face.area.edges(), 0, aOutside);
      change(face, classes.inside, aOutside, aInside);
      change(face, classes.same, aOutside, same);
      change(face, classes.same, bOutside, 0);
      change(face, classes.opposite, aOutside, opposite);
      change(face, classes.opposite, -bOutside, 0);
    }
    if (bInside !== bOutside)
      for (const face of other.near(this.bounds)) change(face, this.classify(face).inside, bOutside, bInside);
    return bOutside ? other.#plus(patches) : Body.ofPatches(patches);
  }

  /** A closed boundary around where this body lies just outside a face. It may enclose more, off the face. */
  #cover({ carrier, facing, area }: Face): readonly Edge[] {
    if (this.#byPlace.size > FEW) return this.beside(carrier, facing, area);
    const section = this.faces().flatMap((face) => chordsOf(face, carrier, facing));
    return overlap(boundsOfEdges(section), area.bounds) ? section : [];
  }

  #plus(patches: readonly Patch[]): Body {
    const byKey = this.#byKey.clone();
    const [removed, added]: Face[][] = [[], []];
    const [stale, fresh]: Tile[][] = [[], []];
    for (const group of runsOf(patches, compareKeys)) {
      const [key] = group;
      const { carrier, facing } = key;
      const changes = addUp(group.flatMap(({ edges }) => edges));
      if (changes.length === 0) continue;
      const old = byKey.get(key);
      const face = new Face(carrier, facing, old ? old.area.plus(changes) : Area.of(changes));
      if (old && byKey.delete(old)) removed.push(old);
      if (!face.area.isEmpty && byKey.set(face, face)) added.push(face);
      const reach = carrier.liftBounds(boundsOfEdges(changes));
      const tiles = old ? this.#byPlace.near(reach).filter((tile) => compareKeys(tile, key) === 0) : [];
      const kept = new Set(tiles.filter((tile) => isUnder(tile, face)));
      for (const tile of tiles) if (!kept.has(tile)) stale.push(tile);
      const gains = old ? group.filter(({ isLoss }) => !isLoss).map(({ edges }) => Area.of(edges)) : [face.area];
      const covering = gains.flatMap((gain) => tilesOf(key, gain)).filter((tile) => isUnder(tile, face));
      for (const tile of covering)
        if (!this.#byPlace.near(tile.bounds).some((it) => kept.has(it) && holds(it.bounds, tile.bounds)))
          fresh.push(tile);
    }
    if (removed.length + added.length === 0) return this;
    return new Body(byKey, this.#byPlace.edited(stale, fresh), this.#tally.after(removed, added, byKey.size));
  }
}

/** By the cones from the origin. It is negative for the wall of a cavity. */
export function volumeOf(patches: readonly Patch[]): Ratio {
  const cone = ({ carrier: { terms, axis }, facing, edges }: Patch): Ratio =>
    measureOf(edges).mul(Ratio.of(mul(facing, neg(terms[3])), mul(3, terms[axis])));
  return sumOf(patches.map(cone));
}
