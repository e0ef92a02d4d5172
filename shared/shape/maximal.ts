import { compareKeys, type Patch } from './boundary/body.js';
import { cellsOf, ringsOf } from './boundary/cells.js';
import { addUp, type Edge } from './boundary/edge.js';
import type { PlaneCarrier } from './boundary/plane-carrier.js';
import { solidsOf } from './boundary/shells.js';
import type { Rings } from './boundary/surface.js';
import { runsOf } from './partition.js';
import type { Planes, Solids } from './stratum.js';
import type { Style } from './style.js';
import type { Vec } from './vec.js';

/** A plane by its rings, or a solid by those of its faces. A shape's own are maximal and canonical. */
export interface PlaneOutline {
  readonly rings: Rings;
  readonly style: Style;
}

export interface SolidOutline {
  readonly faces: readonly Rings[];
  readonly style: Style;
}

/** Orders lists by their first difference, and then by length. */
function byItems<T>(compare: (a: T, b: T) => number): (a: readonly T[], b: readonly T[]) => number {
  return (a, b) => {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compare(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

const compareRings = byItems<Vec>((a, b) => a.compare(b));
const compareFaces = byItems(compareRings);
const compareSolids = byItems(compareFaces);

function fromLeast(ring: readonly Vec[]): Vec[] {
  const first = ring.reduce((least, corner, i) => (corner.compare(ring[least]) < 0 ? i : least), 0);
  return [...ring.slice(first), ...ring.slice(0, first)];
}

/** Each connected piece of an area, with its outer ring anticlockwise as seen from the side `facing`. */
function outlinesOf(carrier: PlaneCarrier, facing: number, edges: readonly Edge[]): Rings[] {
  return cellsOf(edges).map((cell) => {
    const [outer, ...holes] = ringsOf(cell).map((ring) =>
      fromLeast((facing > 0 ? ring : ring.reverse()).map((vertex) => carrier.lift(vertex))),
    );
    return [outer, ...holes.sort(compareRings)];
  });
}

function facesOf(patches: readonly Patch[]): Rings[] {
  const together = runsOf(patches, compareKeys);
  return together
    .flatMap((run) => outlinesOf(run[0].carrier, run[0].facing, addUp(run.flatMap(({ edges }) => edges))))
    .sort(compareFaces);
}

/** Strata are shared between versions of a shape, so each is taken apart once. */
function remembered<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => known.get(key) ?? (known.set(key, make(key)).get(key) as V);
}

export const maximalPlanes = remembered(({ carrier, style, filling }: Planes): readonly PlaneOutline[] =>
  outlinesOf(carrier, 1, filling.edges())
    .sort(compareFaces)
    .map((rings) => ({ rings, style })),
);

export const maximalSolids = remembered(({ style, filling }: Solids): readonly SolidOutline[] =>
  solidsOf(filling)
    .map(facesOf)
    .sort(compareSolids)
    .map((faces) => ({ faces, style })),
);
