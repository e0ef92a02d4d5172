import fc from 'fast-check';
import Module from 'manifold-3d';
import { describe, expect, it } from 'vitest';
import { Shape, volumeOf } from '../../../shared/index.js';
import { crowdedPosition, longNumbers, seeded } from '../../support/arbitraries.js';
import { BY_POSITION, expectLattice, expectRing, expectSame } from '../../support/laws.js';
import { boxFaces, json, shape, tetraFaces } from '../../support/notation.js';
import { cross, dot, fraction, vector } from '../../support/oracle.js';
import { tuples } from '../../support/search-oracle.js';

const at = crowdedPosition(3, 3);
const tetra = fc.array(at, { minLength: 4, maxLength: 4 }).map(tetraFaces);
const box = fc.tuple(at, at).map((corners) => boxFaces(...corners));
const solids = (faces, more = {}) =>
  fc.record({ solids: fc.array(fc.record({ faces, ...more }), { minLength: 1, maxLength: 3 }) });
const mixed = solids(fc.oneof(tetra, box));
const mapFaces = ({ solids }, map) => ({
  solids: solids.map((solid) => ({
    ...solid,
    faces: solid.faces.map(({ rings }) => ({ rings: rings.map((it) => it.map(map)) })),
  })),
});

/** From the JSON alone. It is the volume only if every face and hole winds as it should. */
function signedVolume({ faces }) {
  const rings = faces.flatMap((face) => face.rings.map((ring) => ring.map(vector)));
  return rings
    .flatMap((ring) => ring.map((corner, i) => dot(ring[0], cross(ring.at(i - 1), corner))))
    .reduce((sum, term) => sum.add(term.div(6)), fraction(0));
}

/** The 48 tetrahedra of 2 by 2 by 2 cubes, six to a cube. Any two share a whole face, or none. */
const CELLS = [0, 1].flatMap((x) =>
  [0, 1].flatMap((y) =>
    [0, 1].flatMap((z) =>
      [...tuples([0, 1, 2], 3)].map((axes) =>
        axes.reduce((path, axis) => [...path, path.at(-1).with(axis, path.at(-1)[axis] + 1)], [[x, y, z]]),
      ),
    ),
  ),
);

function floodFill(cells) {
  const areNeighbours = (a, b) => a.filter((p) => b.some((q) => String(p) === String(q))).length === 3;
  return cells.reduce((pieces, cell) => {
    const joins = (piece) => piece.some((other) => areNeighbours(cell, other));
    return [...pieces.filter((piece) => !joins(piece)), [cell, ...pieces.filter(joins).flat()]];
  }, []);
}

describe('crowded solids', () => {
  const weights = (...choices) => fc.array(fc.constantFrom(...choices), { minLength: 48, maxLength: 48 });
  const fromCells = (some, shear) =>
    Shape.fromJSON(
      mapFaces(
        { solids: CELLS.flatMap((cell, i) => (some[i] ? { faces: tetraFaces(cell), weight: some[i] } : [])) },
        shear,
      ),
    );
  // Both keep volumes.
  const shears = fc.constantFrom(
    (it) => it,
    ([x, y, z]) => [x + 2 * y - z, y + 3 * z, x + 2 * y],
  );

  it.each([
    ['of one weight', weights(0, 1, 1)],
    ['of mixed weights', weights(0, 1, 2, 3)],
  ])('%s agree, cell by cell, with a flood fill on the pieces and their volumes', (_, input) => {
    fc.assert(
      fc.property(input, input, shears, (first, second, shear) => {
        const [a, b] = [first, second].map((some) => fromCells(some, shear));
        for (const [operation, rule] of Object.entries(BY_POSITION)) {
          const expected = first.map((weight, i) => rule(weight, second[i]));
          const result = a[operation](b);
          expectSame(result, fromCells(expected, shear));
          const pieces = [1, 2, 3].flatMap((weight) =>
            floodFill(CELLS.filter((_, i) => expected[i] === weight)).map(({ length }) => `${weight}: ${length}`),
          );
          const found = (result.toJSON().solids ?? []).map(
            (solid) => `${solid.weight ?? 1}: ${signedVolume(solid).mul(6)}`,
          );
          expect(found.sort()).toEqual(pieces.sort());
          expect(volumeOf(result).mul(6).valueOf()).toBe(expected.filter(Boolean).length);
        }
      }),
      { numRuns: 15 },
    );
  });

  it('in any position have the volumes that manifold-3d finds', async () => {
    const wasm = await Module();
    wasm.setup();
    const theirs = ({ solids }) =>
      wasm.Manifold.union(solids.map(({ faces }) => wasm.Manifold.hull(faces.flatMap(({ rings }) => rings[0]))));
    const isProper = ({ solids }) => solids.every((solid) => !Shape.fromJSON({ solids: [solid] }).isEmpty);
    fc.assert(
      fc.property(mixed.filter(isProper), mixed.filter(isProper), (a, b) => {
        for (const [operation, method] of Object.entries({
          sum: 'add',
          difference: 'subtract',
          product: 'intersect',
        })) {
          const result = Shape.fromJSON(a)[operation](Shape.fromJSON(b));
          expect(volumeOf(result).valueOf()).toBeCloseTo(theirs(a)[method](theirs(b)).volume(), 6);
          expect(
            (result.toJSON().solids ?? [])
              .reduce((sum, solid) => sum.add(signedVolume(solid)), fraction(0))
              .toFraction(),
          ).toBe(volumeOf(result).toFraction());
        }
      }),
      { numRuns: 50 },
    );
  });

  it.each([
    ['a few', fc.array(mixed, { minLength: 3, maxLength: 5 }), 25],
    ['a heap', fc.array(solids(box), { minLength: 60, maxLength: 60 }), 2],
  ])('that are read together are the sum of them one by one: %s', (_, input, numRuns) => {
    fc.assert(
      fc.property(input, (groups) => {
        // A group comes both as its simple solids and as the maximal ones, which have many faces.
        const parts = groups.map((group) => Shape.fromJSON(group));
        const all = groups.flatMap((group, i) => (i % 2 ? group : parts[i].toJSON()).solids ?? []);
        const expected = all.reduce((sum, solid) => sum.sum(Shape.fromJSON({ solids: [solid] })), Shape.EMPTY);
        expectSame(Shape.fromJSON({ solids: all }), expected);
      }),
      { numRuns },
    );
  });

  it('form a Boolean ring, also with 30-digit coordinates', () => {
    const moves = fc.oneof({ arbitrary: fc.constant((it) => it), weight: 6 }, { arbitrary: longNumbers, weight: 1 });
    fc.assert(
      fc.property(mixed, mixed, mixed, moves, (a, b, c, move) =>
        expectRing(...[a, b, c].map((it) => Shape.fromJSON(mapFaces(it, (corner) => move(corner))))),
      ),
      { numRuns: 25 },
    );
  });

  it('form a lattice with layers and weights', () => {
    const input = solids(fc.oneof(tetra, box), {
      weight: fc.constantFrom(1, 2),
      layer: fc.constantFrom('', '', 'core'),
    });
    fc.assert(
      fc.property(input, input, input, (...three) => expectLattice(...three.map(Shape.fromJSON))),
      { numRuns: 15 },
    );
  });

  it('fill even-odd where the faces of one solid cross', () => {
    fc.assert(
      fc.property(mixed, ({ solids }) => {
        const expected = solids.reduce((sofar, solid) => sofar.xor(Shape.fromJSON({ solids: [solid] })), Shape.EMPTY);
        expectSame(Shape.fromJSON({ solids: [{ faces: solids.flatMap(({ faces }) => faces) }] }), expected);
      }),
      { numRuns: 60 },
    );
  });
});

describe('a solid', () => {
  const describeSolids = (it) =>
    it.toJSON().solids.map((solid) => [solid.faces.length, signedVolume(solid).toFraction()]);
  const cube = (low, high) => shape(`box ${low},${low},${low} ${high},${high},${high}`);

  it('has faces that wind anticlockwise from outside, however they came', () => {
    const faces = json(
      'plane 0,0,0 0,0,1 0,1,0; plane 0,0,0 0,1,0 1,0,0; plane 0,0,0 1,0,0 0,0,1; plane 0,0,1 1,0,0 0,1,0',
    ).planes;
    expect(shape('tetra 1,0,0 0,0,1 0,0,0 0,1,0').toJSON()).toEqual({ solids: [{ faces }] });
  });

  it.each([
    ['merges along a face', 'box 0,0,0 1,1,1; box 1,0,0 2,1,1', [[6, '2']]],
    [
      'stays apart along an edge',
      'box 0,0,0 1,1,1; box 1,1,0 2,2,1',
      [
        [6, '1'],
        [6, '1'],
      ],
    ],
    [
      'stays apart at a point',
      'box 0,0,0 1,1,1; box 1,1,1 2,2,2',
      [
        [6, '1'],
        [6, '1'],
      ],
    ],
    [
      'stays apart where an edge lies on a face',
      'box 0,0,0 4,4,1; tetra 1,2,1 3,2,1 2,1,2 2,3,2',
      [
        [6, '16'],
        [4, '2/3'],
      ],
    ],
  ])('%s', (_, text, expected) => {
    expect(describeSolids(shape(text))).toEqual(expected);
  });

  it('owns its cavity, and not the island in that, which may have a cavity too', () => {
    const nested = [cube(0, 9), cube(1, 8), cube(2, 7), cube(3, 6)].reduce((a, b) => a.xor(b));
    expect(describeSolids(nested.sum(cube(20, 21)))).toEqual([
      [12, '386'],
      [12, '98'],
      [6, '1'],
    ]);
  });

  it('is parted by a notch whose edge just reaches the far face', () => {
    const notch = shape('tetra 2,-9,2 2,9,2 -7,0,-9 11,0,-9');
    const parted = shape('box 0,0,0 4,1,2').difference(notch).toJSON().solids;
    expect(parted.map(({ faces }) => faces.filter(({ rings }) => rings[0].every(([, , z]) => z === 2)).length)).toEqual(
      [1, 1],
    );
  });

  it('stays apart from two others on an edge that no face ends at', () => {
    const fan = 'tetra 0,0,0 1,0,0 1,0,1 1,1,1; tetra 0,0,0 0,1,0 1,1,0 1,1,1; tetra 0,0,0 0,0,1 0,1,1 1,1,1';
    expect(describeSolids(shape(fan))).toEqual(Array(3).fill([4, '1/6']));
  });

  it('may have faces that meet in a T', () => {
    const faces = [
      ...boxFaces([0, 0, 0], [2, 2, 2]).slice(0, 5),
      ...json('plane 0,0,2 1,0,2 1,2,2 0,2,2; plane 1,0,2 2,0,2 2,2,2 1,2,2').planes,
    ];
    expectSame(Shape.fromJSON({ solids: [{ faces }] }), cube(0, 2));
  });
});

describe('small changes to a large solid', () => {
  it.each([1, 2, 3])('by tetrahedra in any position keep the laws, seed %i', (seed) => {
    const random = seeded(seed);
    const piece = () => {
      const corner = [random.below(8), random.below(8), random.below(3)];
      const near = () => corner.map((value) => value + random.below(4) - 1);
      return Shape.fromJSON({ solids: [{ faces: tetraFaces([near(), near(), near(), near()]) }] });
    };
    let lump = shape('box 0,0,0 9,9,3');
    for (let step = 0; step < 60; step++) {
      const tool = piece();
      // Each small result is checked against the tool alone, which is cut whole and needs no probing.
      const [inside, outside] = [tool.product(lump), tool.difference(lump)];
      expectSame(inside.xor(outside), tool);
      const next = lump.xor(tool);
      expectSame(next.product(tool), outside);
      if (step % 20 === 19)
        expect(volumeOf(next).toFraction()).toBe(
          volumeOf(lump).add(volumeOf(outside)).sub(volumeOf(inside)).toFraction(),
        );
      lump = next;
    }
    expectSame(Shape.fromJSON(lump.toJSON()), lump);
  });

  it.each(['1e-200', '1e200'])('are exact at the scale %s, where doubles give out', (size) => {
    const scale = (text) => shape(text).transform([0, 1, 2, 3].map((i) => [0, 0, 0, 0].with(i, i < 3 ? size : 1)));
    const holes = Array.from(
      { length: 9 },
      (_, i) => `tetra ${2 * i},1,0 ${2 * i + 1},1,1 ${2 * i},3,1 ${2 * i + 1},2,2`,
    );
    const cut = (make) => holes.reduce((sofar, hole) => sofar.difference(make(hole)), make('box 0,0,0 20,4,2'));
    expectSame(cut(scale), cut(shape).transform([0, 1, 2, 3].map((i) => [0, 0, 0, 0].with(i, i < 3 ? size : 1))));
  });

  it.each([1, 2])('agree with a count of cubes, seed %i', (seed) => {
    const random = seeded(seed);
    const size = 14;
    const shear = seed === 1 ? (it) => it : ([x, y, z]) => [x + y, y + 2 * z, x + y + z];
    const block = (low, high) => Shape.fromJSON(mapFaces({ solids: [{ faces: boxFaces(low, high) }] }, shear));
    const cubesOf = (low, high) =>
      [...Array(size * size * 3).keys()].filter((i) =>
        [i % size, Math.floor(i / size) % size, Math.floor(i / size / size)].every(
          (v, axis) => low[axis] <= v && v < high[axis],
        ),
      );
    let slab = block([0, 0, 0], [size, size, 3]);
    const full = new Set(cubesOf([0, 0, 0], [size, size, 3]));
    for (let step = 1; step <= 200; step++) {
      const low = [random.below(size - 1), random.below(size - 1), random.below(2)];
      const high = low.map((value) => value + 1 + random.below(2));
      const operation = random.pick(['difference', 'difference', 'sum', 'xor']);
      expect(volumeOf(slab.product(block(low, high))).valueOf()).toBe(
        cubesOf(low, high).filter((cube) => full.has(cube)).length,
      );
      slab = slab[operation](block(low, high));
      for (const cube of cubesOf(low, high))
        full[BY_POSITION[operation](Number(full.has(cube)), 1) ? 'add' : 'delete'](cube);
      if (step % 50 !== 0) continue;
      expect(volumeOf(slab).valueOf()).toBe(full.size);
      expectSame(Shape.fromJSON(slab.toJSON()), slab);
    }
  });
});
