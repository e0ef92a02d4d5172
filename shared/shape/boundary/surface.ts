import { inField, InputError } from '../../input/error.js';
import { spanningIndices } from '../flat.js';
import { Line } from '../line.js';
import { runsOf } from '../partition.js';
import { distinct, type Vec } from '../vec.js';
import { Area } from './area.js';
import { Body } from './body.js';
import { boundsOf, edgeBounds, enclosing, overlap } from './bounds.js';
import { BoxTree } from './box-tree.js';
import { SELECTIONS } from './classes.js';
import { addUp, scaled } from './edge.js';
import { chordsOf, Face } from './face.js';
import { fillEvenOdd, overlayEvenOdd } from './overlay.js';
import { PlaneCarrier } from './plane-carrier.js';

/** Rings on one plane, which fill even-odd. */
export type Rings = readonly (readonly Vec[])[];

/** The area of some rings, as a face that faces nowhere yet. Nothing if they lie in line; throws if they are not flat. */
export function faceOf(rings: Rings): Face | undefined {
  const positions = rings.flat();
  let carrier = PlaneCarrier.GROUND;
  if (positions.some(({ z }) => z !== 0)) {
    const [a, b, c, off] = spanningIndices(positions).map((i) => positions[i]);
    if (!c) return undefined;
    if (off) {
      const ring = rings.findIndex((it) => it.includes(off));
      throw new InputError(
        `the ring is not flat: ${off} is off the plane through ${a}, ${b} and ${c}`,
        `rings[${ring}][${rings[ring].indexOf(off)}]`,
      );
    }
    [carrier] = PlaneCarrier.at(a, b.sub(a).cross(c.sub(a)));
  }
  const area = Area.ofRings(rings.map((ring) => ring.map((position) => carrier.flatten(position))));
  return area.isEmpty ? undefined : new Face(carrier, 1, area);
}

/** A surface is closed if an even number of faces meets along every piece of every edge. Faces may meet in a T. */
function checkClosed(faces: readonly Rings[]): void {
  const sides = faces.flatMap((rings, face) =>
    rings.flatMap((ring) =>
      ring.flatMap((from, i) =>
        from.equals(ring[(i + 1) % ring.length])
          ? []
          : { face, ends: [from, ring[(i + 1) % ring.length]].sort((a, b) => a.compare(b)) },
      ),
    ),
  );
  const unpaired = runsOf(sides, (a, b) => a.ends[0].compare(b.ends[0]) || a.ends[1].compare(b.ends[1])).filter(
    ({ length }) => length % 2 === 1,
  );
  const lines = unpaired.map(([{ face, ends }]) => ({ face, line: Line.between(ends[0], ends[1]) }));
  for (const inLine of runsOf(lines, (a, b) => a.line.carrier.compare(b.line.carrier))) {
    const ends = runsOf(
      inLine.flatMap(({ face, line }) => [line.from, line.to].map((at) => ({ face, at }))),
      (a, b) => a.at.compare(b.at),
    );
    const [start, end] = ends.filter(({ length }) => length % 2 === 1);
    if (start)
      throw new InputError(
        `the solid is not closed: the edge from ${start[0].at} to ${end[0].at} has no face to pair with`,
        `faces[${start[0].face}]`,
      );
  }
}

/** With no more faces than this, it pays to see whether they bound a convex body. */
const FEW = 20;

/** If every face has all the others on one side, that side is the inside. */
function asConvex(faces: readonly Face[], corners: readonly Vec[]): Face[] | undefined {
  const oriented: Face[] = [];
  for (const { carrier, area } of faces) {
    const sides = new Set(corners.map((corner) => carrier.side(corner)));
    if (sides.has(1) && sides.has(-1)) return undefined;
    oriented.push(new Face(carrier, sides.has(1) ? -1 : 1, area));
  }
  return oriented;
}

/** A face looks along its normal wherever the section just beyond it, filled even-odd, does not cover it. */
function oriented({ carrier, area }: Face, surface: BoxTree<Face>): Face[] {
  const { minX, maxX, maxY } = area.bounds;
  const pad = (maxX - minX + Math.abs(minX) * 1e-9) / 1024;
  const column = enclosing([
    area.bounds,
    boundsOf(minX - pad, carrier.flattenBounds(surface.bounds).minY, 0, maxX + pad, maxY + pad, 0),
  ]);
  const window = carrier.liftBounds(column);
  const section = surface
    .near(window)
    .flatMap((face) => chordsOf(face, carrier, 1, window).filter((chord) => overlap(edgeBounds(chord), column)));
  const covered = overlayEvenOdd(area.edges(), section, SELECTIONS.product, area.bounds);
  const open = addUp([...area.edges(), ...scaled(covered, -1)]);
  return [new Face(carrier, 1, Area.of(open)), new Face(carrier, -1, Area.of(covered))].filter(
    (face) => !face.area.isEmpty,
  );
}

/** What a closed surface encloses an odd number of times. Its faces may wind either way, cross, and lie on each other. */
export function bodyOf(surface: readonly Rings[]): Body {
  const pieces = surface.flatMap((rings, i) => inField(`faces[${i}]`, () => faceOf(rings)) ?? []);
  checkClosed(surface);
  const merged = runsOf(pieces, (a, b) => a.carrier.compare(b.carrier)).map((run) =>
    run.length === 1
      ? run[0]
      : new Face(run[0].carrier, 1, Area.of(fillEvenOdd(run.flatMap(({ area }) => area.edges())))),
  );
  const faces = merged.filter(({ area }) => !area.isEmpty);
  const convex = faces.length <= FEW && asConvex(faces, distinct(surface.flat(2)));
  if (convex) return Body.of(convex);
  const tree = BoxTree.of(faces, ({ bounds }) => bounds);
  return Body.of(faces.flatMap((face) => oriented(face, tree)));
}
