import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { areaOf, Shape } from '../../../shared/index.js';
import { crowdedPosition, longNumbers, seeded } from '../../support/arbitraries.js';
import { BY_POSITION, expectLattice, expectRing, expectSame } from '../../support/laws.js';
import { json, shape, square, TILT } from '../../support/notation.js';
import { cross, fraction, isZero, minus, nameOf, vector } from '../../support/oracle.js';
import { signedArea, trapezia, weightsAt } from '../../support/plane-oracle.js';

const ring = fc.array(crowdedPosition(4), { minLength: 3, maxLength: 6 });
const rectangle = fc.tuple(crowdedPosition(4), crowdedPosition(4)).map(([[a, b], [c, d]]) => [
  [a, b],
  [c, b],
  [c, d],
  [a, d],
]);
const rings = fc.array(fc.oneof(ring, rectangle), { minLength: 1, maxLength: 2 });
const planes = (more = {}) =>
  fc.record({ planes: fc.array(fc.record({ rings, ...more }), { minLength: 1, maxLength: 3 }) });
const weighted = planes({ weight: fc.constantFrom(0.5, 1, 2), layer: fc.constantFrom(undefined, undefined, 'roof') });
const mapRings = ({ planes }, map) => ({
  planes: planes.map((plane) => ({ ...plane, rings: plane.rings.map((it) => it.map(map)) })),
});

function expectCanonical({ planes = [] }) {
  for (const { rings } of planes) {
    expect(rings.map((it) => signedArea(it).compare(0))).toEqual(rings.map((_, i) => (i === 0 ? 1 : -1)));
    for (const corners of rings.map((it) => it.map(vector))) {
      expect(new Set(corners.map(nameOf)).size).toBe(corners.length);
      expect(
        corners.some((corner, i) => isZero(cross(minus(corners.at(i - 1), corner), minus(corners.at(i - 2), corner)))),
      ).toBe(false);
    }
  }
}

function expectByPosition(first, second, operations = BY_POSITION) {
  const cells = trapezia([...first.planes, ...second.planes]);
  for (const [operation, rule] of Object.entries(operations)) {
    const result = Shape.fromJSON(first)[operation](Shape.fromJSON(second));
    const output = result.toJSON();
    let area = fraction(0);
    for (const layer of [undefined, 'roof']) {
      const [a, b, found] = [first, second, output].map((it) => weightsAt(it, layer));
      const expected = cells.map(({ at }) => rule(Math.max(0, ...a(at)), Math.max(0, ...b(at))));
      expect(cells.map(({ at }) => found(at).map((weight) => fraction(weight).valueOf()))).toEqual(
        expected.map((weight) => (weight ? [weight] : [])),
      );
      area = cells.reduce((sum, cell, i) => (expected[i] ? sum.add(cell.area) : sum), area);
    }
    expect(areaOf(result).rational.toFraction()).toBe(area.toFraction());
    expect(
      (output.planes ?? [])
        .flatMap(({ rings }) => rings)
        .reduce((sum, it) => sum.add(signedArea(it)), fraction(0))
        .toFraction(),
    ).toBe(area.toFraction());
    expectCanonical(output);
  }
}

describe('crowded planes', () => {
  it.each([
    ['of one weight', planes()],
    ['with layers and weights', weighted],
  ])('%s agree with an oracle that goes position by position', (_, input) => {
    fc.assert(
      fc.property(input, input, (a, b) => expectByPosition(a, b)),
      { numRuns: 20 },
    );
  });

  it('form a Boolean ring, level, slanted and with 30-digit coordinates', () => {
    const moves = fc.oneof(
      fc.constantFrom(
        (at) => at,
        ([x, y]) => [x, 3, y],
        ([x, y]) => [x - y, x + 2 * y, 5 * x + y],
      ),
      longNumbers,
    );
    fc.assert(
      fc.property(planes(), planes(), planes(), moves, (a, b, c, move) =>
        expectRing(...[a, b, c].map((it) => Shape.fromJSON(mapRings(it, (at) => move(at))))),
      ),
      { numRuns: 120 },
    );
  });

  it('form a lattice with layers and weights', () => {
    fc.assert(
      fc.property(weighted, weighted, weighted, (...three) => expectLattice(...three.map(Shape.fromJSON))),
      { numRuns: 60 },
    );
  });

  it('give the same on a slanted carrier as on a level one', () => {
    fc.assert(
      fc.property(planes(), planes(), (first, second) => {
        const [a, b] = [first, second].map(Shape.fromJSON);
        expectSame(a.transform(TILT).xor(b.transform(TILT)), a.xor(b).transform(TILT));
        expect(areaOf(a.transform(TILT)).rational).toEqual(areaOf(a).rational);
      }),
      { numRuns: 40 },
    );
  });

  it('are as many as a flood fill finds', () => {
    // Each square of a grid is four triangles about its middle.
    const triangles = [0, 2, 4].flatMap((x) =>
      [0, 2, 4].flatMap((y) => json(square(x, y, 2)).lines.map(({ from, to }) => [from, to, [x + 1, y + 1]])),
    );
    const areNeighbours = (a, b) => a.filter((p) => b.some((q) => String(p) === String(q))).length === 2;
    fc.assert(
      fc.property(fc.subarray(triangles, { minLength: 12 }), (chosen) => {
        const pieces = chosen.reduce((sofar, it) => {
          const joins = (piece) => piece.some((other) => areNeighbours(it, other));
          return [...sofar.filter((piece) => !joins(piece)), [it, ...sofar.filter(joins).flat()]];
        }, []);
        const output = Shape.fromJSON({ planes: chosen.map((it) => ({ rings: [it] })) }).toJSON();
        const areas = output.planes.map(({ rings }) => rings.reduce((sum, it) => sum + signedArea(it).valueOf(), 0));
        expect(areas.sort()).toEqual(pieces.map(({ length }) => length).sort());
        expectCanonical(output);
      }),
    );
  });
});

describe('a plane', () => {
  it.each([
    [
      'has its outer ring first, anticlockwise from its least corner',
      'plane 4,4 4,0 2,0 0,0 0,4 4,4 | 1,1 2,1 2,2',
      'plane 0,0 4,0 4,4 0,4 | 1,1 2,2 2,1',
    ],
    ['that crosses itself fills even-odd', 'plane 0,0 2,2 2,0 0,2', 'plane 0,0 1,1 0,2; plane 1,1 2,0 2,2'],
    ['with no area adds nothing', 'plane 0,0 1,1 3,3; plane 0,0 1,0 1,1 1,0; plane 0,0,1 1,1,2; plane 5,5', ''],
    ['merges along an edge', `plane ${square(0, 0, 1)}; plane ${square(1, 0, 1)}`, 'plane 0,0 2,0 2,1 0,1'],
    [
      'stays apart at a point',
      `plane ${square(0, 0, 2)}; plane 2,1 3,0 3,2`,
      'plane 0,0 2,0 2,2 0,2; plane 2,1 3,0 3,2',
    ],
    [
      'may have a hole that touches its rim',
      `plane ${square(0, 0, 4)} | 2,0 3,1 1,1`,
      'plane 0,0 4,0 4,4 0,4 | 1,1 3,1 2,0',
    ],
    ['leaves a line on its rim a line', 'plane 0,0 1,0 0,1; 0,0 1,0', '0,0 1,0; plane 0,0 1,0 0,1'],
    [
      'stays apart from another weight',
      `plane 0,0 2,0 2,1 0,1; plane ${square(1, 0, 1)} *2`,
      'plane 0,0 1,0 1,1 0,1; plane 1,0 2,0 2,1 1,1 *2',
    ],
  ])('%s', (_, input, output) => {
    expect(JSON.stringify(shape(input))).toBe(JSON.stringify(json(output)));
  });

  it('has an exact area even where that is irrational', () => {
    const { rational, terms, value } = areaOf(
      shape('plane 0,0,0 1,0,1 1,1,1 0,1,0; plane 0,5,0 1,5,7 1,6,7 0,6,0; plane 0,0 3,0 0,1'),
    );
    expect([rational, terms.map(({ coefficient, radicand }) => `${coefficient.toFraction()}√${radicand}`)]).toEqual([
      undefined,
      ['3/2√1', '6√2'],
    ]);
    expect(value).toBeCloseTo(1.5 + 6 * Math.SQRT2, 12);
  });

  it('keeps a sliver that a double cannot see, at any size', () => {
    for (const size of ['1e-400', '1', '1e400']) {
      const scale = (text) =>
        shape(text).transform([
          [size, 0, 0],
          [0, size, 0],
          [0, 0, 1],
        ]);
      const sliver = scale('plane 0,0 1,0 1,1.000000000000000000000000000001').difference(scale('plane 0,0 1,0 1,1'));
      expectSame(sliver, scale('plane 0,0 1,1 1,1.000000000000000000000000000001'));
    }
  });
});

describe('small changes to a large plane', () => {
  it.each([1, 2, 3])('give what one sweep of everything gives, seed %i', (seed) => {
    const random = seeded(seed);
    let sheet = shape(`plane ${square(0, 0, 30)}`);
    for (let step = 0; step < 400; step++) {
      const [x, y] = [random.below(32) - 2, random.below(32) - 2];
      const patch = Shape.fromJSON({
        planes: [
          { rings: [Array.from({ length: 3 + random.below(3) }, () => [x + random.below(4), y + random.below(4)])] },
        ],
      });
      if (step % 20 === 0) {
        // Even-odd filling of all the rings together is xor, with no search for what is near.
        const rings = [sheet, patch].flatMap((it) => it.toJSON().planes ?? []).flatMap((plane) => plane.rings);
        expectSame(sheet.xor(patch), Shape.fromJSON({ planes: [{ rings }] }));
      }
      const [common, rest, whole] = [sheet.product(patch), sheet.difference(patch), sheet.sum(patch)];
      expect([patch.contains(common), rest.product(patch).isEmpty, whole.contains(patch)]).toEqual([true, true, true]);
      if (step % 20 === 0) expectSame(rest.sum(common), sheet);
      sheet = random.pick([rest, rest, whole, sheet.xor(patch)]);
    }
    expect(sheet.toJSON().planes.flatMap(({ rings }) => rings.flat()).length).toBeGreaterThan(500);
  });
});
