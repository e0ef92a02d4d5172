import type { Equations } from '../number/equations.js';
import { Ratio } from '../number/ratio.js';
import { down, enclosing, up } from '../shape/boundary/bounds.js';
import { endsOf, type Element } from '../shape/element.js';
import { completeBasis, flatOf } from '../shape/flat.js';
import { Line } from '../shape/line.js';
import { Shape } from '../shape/shape.js';
import { compareVecs, distinct, isIndependent, keyOf, type Vec } from '../shape/vec.js';
import { isWithin, type MatrixClass } from './classes.js';
import { contactsBetween, locusAlong, locusOf, normalOf, type BoundContact, type Contact } from './contacts.js';
import type { Finder, Hunt, Pausing } from './finder.js';
import type { Lens } from './lens.js';
import { MatrixFinder } from './matrix-finder.js';
import { spansOf } from './metric-solver.js';
import { orientations, type Orientation, type Sighting } from './orientation.js';
import { figureOf, Pattern } from './pattern.js';
import { Pencil } from './pencil.js';
import { permute, type Embedding } from './symmetry.js';

/** Elements of the part's points and lines, with their hosts. */
type Bound = readonly (readonly [own: Element, host: Element])[];

/** One pencil's share of a search. */
interface Attempt {
  readonly pencil: Pencil;
  /** The contacts that every match makes, and those of which it makes enough to be fixed. */
  readonly needed: readonly Contact[];
  readonly optional: readonly Contact[];
}

/**
 * Matches of a part that has planes or solids. Its labels and lines are bound first, as for any part, and its planes
 * must land on the carriers of planes. What freedom that leaves is taken by boundaries that land on the carriers of
 * boundaries. Under the classes that keep angles this is done for each orientation that lines up directions.
 */
export class BodyFinder implements Finder {
  readonly hasPins: boolean;
  readonly freedom: number;
  readonly startsAnywhere = false;
  readonly #wire?: MatrixFinder;

  constructor(
    private readonly lens: Lens,
    private readonly under: MatrixClass,
  ) {
    if (!lens.wire.isEmpty) this.#wire = new MatrixFinder(new Pattern(lens.wire), under);
    const bound = lens.wire.elements().map((element) => [element, element] as const);
    const contacts = contactsBetween(lens.part, lens.part).map((it) => ({
      ...it,
      loci: [locusAlong(it.positions[0], flatOf(it.positions).vectors)],
    }));
    const pencil = isWithin(under, 'similarity')
      ? this.#unturned(under !== 'similarity')
      : Pencil.free(lens.pattern.flat, under === 'projective');
    const system = this.#needed(bound, contacts).reduce(
      (sofar, { positions, loci }) => pencil.land(sofar, positions, loci[0]),
      pencil.start,
    );
    const directions = [...this.#sightings(bound), ...contacts.filter(({ role }) => role === 'plane')].reduce<Vec[]>(
      (basis, { own }) => (isIndependent(basis, own) ? [...basis, own] : basis),
      [],
    );
    const turning = under === 'isometry' || under === 'similarity' ? [3, 1, 0, 0][directions.length] : 0;
    this.freedom = system.nullity - 1 + turning;
    this.hasPins = this.freedom > 0;
  }

  startsAt(): boolean {
    return true;
  }

  *embeddings(hunt: Hunt): Pausing<Embedding> {
    const { shape } = hunt.graph;
    const contacts = contactsBetween(this.lens.part, shape);
    if (contacts.some(({ loci }) => loci.length === 0)) return;
    const fits = this.#checker(hunt);
    for (const bound of this.#wire?.bindings(hunt) ?? [[]]) {
      if (!bound) {
        yield undefined;
        continue;
      }
      const needed = this.#needed(bound, contacts);
      const ends = bound.flatMap(([own, host]) =>
        host instanceof Line
          ? endsOf(own).map((end) => ({ positions: [end], loci: hunt.graph.stops(host).map(locusOf) }))
          : [],
      );
      const boundaries = contacts.filter(({ role }) => role !== 'plane');
      const optional = [...boundaries, ...ends];
      // Each is tried only if those before it find nothing: all boundaries on carriers, enough of them, and any member.
      const tiers: ((pencil: Pencil) => Attempt)[] = [
        (pencil) => ({ pencil, needed: [...needed, ...boundaries], optional: ends }),
        (pencil) => ({ pencil, needed, optional }),
        (pencil) => ({ pencil, needed, optional: wedges(pencil, optional, this.lens.part, shape) }),
      ];
      const hosts = bound.map(([, host]) => host);
      let hasMember = false;
      for (const tier of this.hasPins ? tiers : [tiers[1]]) {
        const isLastResort = tier === tiers[2];
        for (const corners of this.#places(bound, contacts, hunt, tier, isLastResort)) {
          const verdict = corners && fits(corners);
          if (verdict) hasMember = true;
          yield corners && verdict === 'new' ? { corners, hosts, bodies: shape.bodies } : undefined;
          if (hasMember && isLastResort) break;
        }
        if (hasMember) break;
      }
    }
  }

  *#places(
    bound: Bound,
    contacts: readonly BoundContact[],
    hunt: Hunt,
    attempt: (pencil: Pencil) => Attempt,
    isLastResort: boolean,
  ): Pausing<Vec[]> {
    for (const pencil of this.#pencils(bound, contacts, hunt, isLastResort)) {
      if (pencil) yield* this.#solve(attempt(pencil), hunt);
      else yield undefined;
    }
  }

  #needed(bound: Bound, contacts: readonly BoundContact[]): Contact[] {
    return [
      ...bound.map(([own, host]) => ({ positions: endsOf(own), loci: [locusOf(figureOf(host))] })),
      ...contacts.filter(({ role }) => role === 'plane'),
    ];
  }

  /** The directions that bound labels and lines fix. */
  #sightings(bound: Bound): Sighting[] {
    if (bound.length === 0) return [];
    const spans = spansOf(bound.map(([own]) => figureOf(own)));
    const seen = spans(bound.map(([, host]) => figureOf(host)));
    return spans(bound.map(([own]) => figureOf(own))).map((own, i) => ({ own, seen: [seen[i]] }));
  }

  #unturned(keepsSize: boolean): Pencil {
    const { origin, vectors } = this.lens.pattern.flat;
    return Pencil.oriented({ from: vectors, to: vectors }, origin, keepsSize);
  }

  *#pencils(
    bound: Bound,
    contacts: readonly BoundContact[],
    { meter, allSymmetries }: Hunt,
    isLastResort: boolean,
  ): Pausing<Pencil> {
    const { under } = this;
    const { flat, corners } = this.lens.pattern;
    if (under === 'translation') return yield this.#unturned(true);
    if (!isWithin(under, 'similarity') && !isLastResort) {
      // Where many projections put the boundaries in the same places, the affine one stands for them.
      return yield* (under === 'affine' ? [false] : [false, true]).map((isProjective) =>
        Pencil.free(flat, isProjective),
      );
    }
    const isFlat = flat.vectors.length === 2;
    const fixed = this.#sightings(bound);
    const planes = contacts.filter(({ role }) => role === 'plane');
    const loose = [...new Map(contacts.map((it) => [`${it.role} ${it.own.key()}`, it])).values()];
    const firsts = fixed.length > 0 ? [fixed[0]] : isFlat ? loose.filter(({ role }) => role === 'edge') : loose;
    const seconds = isFlat ? planes.slice(0, 1) : fixed.length > 1 ? [fixed[1]] : loose;
    const seen = new Set<string>();
    const isNew = (pencil: Pencil): boolean => {
      const images = corners.map((corner) => pencil.turn?.(corner) ?? corner);
      // With nothing bound, orientations that differ by a symmetry of the part find the same subshapes.
      const forms = (bound.length > 0 ? [images] : allSymmetries.map((it) => permute(images, it.corners))).map((some) =>
        normalised(some, under !== 'isometry'),
      );
      return seen.size < seen.add(keyOf(forms.sort(compareVecs)[0])).size;
    };
    const turns: Iterable<Orientation | undefined>[] = firsts.flatMap((first) =>
      seconds.map((second) => orientations(first, second, isFlat, under === 'isometry')),
    );
    for (const some of turns) {
      for (const orientation of some) {
        meter.step();
        const pencil = orientation && Pencil.oriented(orientation, flat.origin, under === 'isometry');
        if (pencil && isNew(pencil)) yield pencil;
        else if (meter.isDue) yield undefined;
      }
    }
    if (isLastResort) yield this.#unturned(under === 'isometry');
  }

  /** The places of the corners under each member of a pencil that enough contacts fix. */
  *#solve({ pencil, needed, optional }: Attempt, { meter }: Hunt): Pausing<Vec[]> {
    const contacts = [...needed, ...optional].map(({ positions, loci }) => ({
      positions,
      loci: loci.filter(pencil.parallelTest(positions)),
    }));
    const coordinates = pencil.coordinates(this.lens.pattern.corners);
    function* from(system: Equations, start: number): Pausing<Vec[]> {
      const member = system.nullity > 0 ? pencil.member(system) : undefined;
      if (!member) return;
      if (start >= needed.length && system.nullity === 1) {
        const corners = coordinates.flatMap((corner) => member.apply(corner) ?? []);
        const side = member.side(coordinates[0]);
        if (side !== 0 && coordinates.every((corner) => member.side(corner) === side)) yield corners;
        return;
      }
      for (let i = start; i < (start < needed.length ? start + 1 : contacts.length); i++) {
        for (const locus of contacts[i].loci) {
          meter.step(STEPS_PER_CONTACT);
          if (meter.isDue) yield undefined;
          const next = pencil.land(system, contacts[i].positions, locus);
          if (i < needed.length || next.rank > system.rank) yield* from(next, i + 1);
        }
      }
    }
    yield* from(pencil.start, 0);
  }

  /** Whether the part lies in the shape with its corners at some places, and whether that subshape is a new one. */
  #checker({ graph: { shape }, allSymmetries, meter }: Hunt): (corners: readonly Vec[]) => 'new' | 'known' | undefined {
    const { pattern, part } = this.lens;
    const room = enclosing([
      ...shape.planeSet.toArray().map(({ carrier, filling }) => carrier.liftBounds(filling.bounds)),
      ...shape.solidSet.toArray().map(({ filling }) => filling.bounds),
    ]);
    const isInRoom = (position: Vec): boolean => {
      const [x, y, z] = position.floats();
      return (
        up(x) >= room.minX &&
        down(x) <= room.maxX &&
        up(y) >= room.minY &&
        down(y) <= room.maxY &&
        up(z) >= room.minZ &&
        down(z) <= room.maxZ
      );
    };
    const ofBodies = new Set(part.bodies.corners().map((corner) => corner.key()));
    const bodyCorners = [...pattern.corners.keys()].filter((i) => ofBodies.has(pattern.corners[i].key()));
    const wire = [...pattern.elements.keys()].filter((i) => this.lens.wire.host(pattern.elements[i]));
    const verdicts = new Map<string, boolean>();
    return (corners) => {
      if (!bodyCorners.every((i) => isInRoom(corners[i])) || !wire.every((i) => shape.host(pattern.placed(i, corners))))
        return undefined;
      const key = keyOf(
        allSymmetries
          .map((it) => permute(corners, it.corners))
          .reduce((least, it) => (compareVecs(it, least) < 0 ? it : least)),
      );
      if (verdicts.has(key)) return verdicts.get(key) ? 'known' : undefined;
      meter.step(STEPS_PER_CHECK);
      const image = this.lens.place(corners);
      verdicts.set(key, image instanceof Shape && shape.contains(image.bodies));
      return verdicts.get(key) ? 'new' : undefined;
    };
  }
}

/** So that a step here takes about as long as one in a search for lines. */
const [STEPS_PER_CONTACT, STEPS_PER_CHECK] = [20, 400];

/** Equal for positions that differ by a move and, if `anySize`, by a scale. */
function normalised(positions: readonly Vec[], anySize: boolean): Vec[] {
  const offsets = positions.map((position) => position.sub(positions[0]));
  const size = anySize ? offsets[1].ratios().find(({ sign }) => sign !== 0) : undefined;
  return size ? offsets.map((offset) => offset.scale(Ratio.ONE.div(size))) : offsets;
}

/**
 * For a family with no natural member: the contacts that hold a part which is pushed about in one orientation until it
 * is stuck. Its boundaries meet corners of the shape, and its furthest corners meet the shape's boundaries.
 */
function wedges(pencil: Pencil, contacts: readonly Contact[], part: Shape, shape: Shape): Contact[] {
  const turn = pencil.turn ?? ((vector: Vec) => vector);
  const [own, theirs] = [part.bodies.corners(), shape.bodies.corners()];
  const onCorners = contacts.map(({ positions, loci }) => {
    if (positions.length === 1) return { positions, loci };
    const vectors = positions.slice(1).map((position) => turn(position.sub(positions[0])));
    const normals = completeBasis(vectors).slice(vectors.length);
    const apart = new Map(theirs.map((corner) => [String(normals.map((normal) => normal.dot(corner))), corner]));
    return { positions, loci: [...apart.values()].map((corner) => locusAlong(corner, vectors)) };
  });
  const furthest = [
    ...new Set(contacts.filter(({ positions }) => positions.length > 1).flatMap(({ loci }) => loci)),
  ].flatMap((locus) => {
    const extremes = locus.flatMap((plane) => {
      const height = (corner: Vec): Ratio => normalOf(plane).dot(turn(corner));
      const sorted = own.toSorted((a, b) => height(a).compare(height(b)));
      return height(sorted[0]).equals(height(sorted[sorted.length - 1])) ? [] : [sorted[0], sorted[sorted.length - 1]];
    });
    return distinct(extremes).map((corner) => ({ positions: [corner], loci: [locus] }));
  });
  return [...onCorners, ...furthest];
}
