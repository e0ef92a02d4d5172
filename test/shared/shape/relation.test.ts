import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { areaOf, boundaryOf, classifyBoundary, relationOf, Shape, volumeOf } from '../../../shared/index.js';
import { crowdedPosition } from '../../support/arbitraries.js';
import { BY_POSITION, expectLattice, expectSame } from '../../support/laws.js';
import { boxFaces, json, shape, square, tetraFaces } from '../../support/notation.js';

const tile = (x, y, side) => `plane ${square(x, y, side)}`;

describe('classification', () => {
  it('sorts a plane’s boundary into four', () => {
    const classes = classifyBoundary(shape(tile(0, 0, 2)), shape('plane 1,0 3,0 3,3 0,3 0,2 1,2'));
    expect(Object.values(classes).map((it) => it.toJSON())).toEqual(
      ['2,0 2,2 1,2', '1,0 0,0 0,2', '1,0 2,0', '0,2 1,2'].map((it) => shape(it).toJSON()),
    );
  });

  const at = crowdedPosition(3, 3);
  it.each([
    [
      'lines',
      fc.record({
        lines: fc.array(
          fc.tuple(fc.nat(6), fc.nat(3)).map(([x, length]) => ({ from: [x, x], to: [x + length + 1, x + length + 1] })),
          { maxLength: 3 },
        ),
      }),
    ],
    [
      'planes',
      fc.record({
        planes: fc.array(
          fc.array(crowdedPosition(3), { minLength: 3, maxLength: 5 }).map((ring) => ({ rings: [ring] })),
          { maxLength: 3 },
        ),
      }),
    ],
    [
      'solids',
      fc.record({
        solids: fc.array(
          fc.record({
            faces: fc.oneof(
              fc.tuple(at, at).map((it) => boxFaces(...it)),
              fc.tuple(at, at, at, at).map(tetraFaces),
            ),
          }),
          { maxLength: 3 },
        ),
      }),
    ],
  ])('of %s gives the boundaries of sum, difference, product and xor', (_, input) => {
    const sum = (...shapes) => shapes.reduce((a, b) => a.sum(b));
    fc.assert(
      fc.property(input, input, (first, second) => {
        const [a, b] = [first, second].map(Shape.fromJSON);
        const [ofA, ofB] = [classifyBoundary(a, b), classifyBoundary(b, a)];
        expectSame(sum(...Object.values(ofA)), boundaryOf(a));
        expectSame(boundaryOf(a.sum(b)), sum(ofA.outside, ofB.outside, ofA.sameShared));
        expectSame(boundaryOf(a.difference(b)), sum(ofA.outside, ofB.inside, ofB.oppositelyShared));
        expectSame(boundaryOf(a.product(b)), sum(ofA.inside, ofB.inside, ofB.sameShared));
        expectSame(boundaryOf(a.xor(b)), sum(ofA.inside, ofB.inside, ofA.outside, ofB.outside));
      }),
      { numRuns: 40 },
    );
  });
});

describe('relations', () => {
  it.each([
    [tile(0, 0, 2), 'plane 0,0 2,0 2,2; plane 0,0 2,2 0,2', 'equal'],
    [tile(0, 0, 2), tile(0, 0, 1), 'contains'],
    [tile(0, 0, 2), `${tile(0, 0, 2)} *2`, 'within'],
    [tile(0, 0, 2), tile(1, 1, 2), 'overlaps'],
    [tile(0, 0, 2), tile(2, 1, 2), 'shares-boundary'],
    [tile(0, 0, 2), tile(2, 2, 2), 'discontiguous'],
    [tile(0, 0, 2), `${tile(1, 1, 2)} #roof`, 'discontiguous'],
    [tile(0, 0, 2), 'plane 0,0,0 2,0,0 0,0,2', 'discontiguous'],
    ['0,0 1,0', '1,0 2,0', 'shares-boundary'],
    ['box 0,0,0 2,2,2', 'box 1,1,2 3,3,3', 'shares-boundary'],
    ['box 0,0,0 2,2,2', 'box 2,2,0 3,3,3', 'discontiguous'],
  ])('%s to %s is %s', (a, b, relation) => {
    expect(relationOf(shape(a), shape(b))).toBe(relation);
  });
});

describe('weighted points and lines', () => {
  const element = fc.record({
    x: fc.nat(8),
    length: fc.nat(4),
    weight: fc.constantFrom(1, 2, 3),
    layer: fc.constantFrom('', 'x'),
  });
  const input = fc.array(element, { maxLength: 8 });
  const toShape = (elements) =>
    Shape.fromJSON({
      points: elements
        .filter(({ length }) => length === 0)
        .map(({ x, weight, layer }) => ({ at: [x, 0], weight, layer })),
      lines: elements
        .filter(({ length }) => length > 0)
        .map(({ x, length, weight, layer }) => ({ from: [x, 0], to: [x + length, 0], weight, layer })),
    });

  it('agree with an oracle that goes position by position, and form a lattice', () => {
    const atoms = ['', 'x'].flatMap((layer) =>
      [...Array(12).keys()].flatMap((x) => [0, 1].map((length) => ({ x, length, layer }))),
    );
    const covers = (it, { x, length, layer }) =>
      it.layer === layer && (length === 0 ? it.length === 0 && it.x === x : it.x <= x && x < it.x + it.length);
    const weightAt = (elements, atom) =>
      Math.max(0, ...elements.filter((it) => covers(it, atom)).map(({ weight }) => weight));
    fc.assert(
      fc.property(input, input, input, (a, b, c) => {
        for (const [operation, rule] of Object.entries(BY_POSITION)) {
          const { points = [], lines = [] } = toShape(a)[operation](toShape(b)).toJSON();
          const read = ({ at, from = at, to = at, weight = 1, layer = '' }) => ({
            x: from[0],
            length: to[0] - from[0],
            weight,
            layer,
          });
          const found = [...points, ...lines].map(read);
          expect(
            atoms.map((atom) => found.filter((it) => covers(it, atom)).reduce((sum, { weight }) => sum + weight, 0)),
          ).toEqual(atoms.map((atom) => rule(weightAt(a, atom), weightAt(b, atom))));
          expect(
            found.some((p) =>
              found.some(
                (q) => p.length && q.length && p.x + p.length === q.x && p.layer === q.layer && p.weight === q.weight,
              ),
            ),
          ).toBe(false);
        }
        expectLattice(...[a, b, c].map(toShape));
      }),
    );
  });
});

describe('a shape of all four kinds', () => {
  const mixed = shape(`a@0,0 #x *2; 0,0 1,0 *1/2; ${tile(0, 0, 2)} #floor; box 0,0,0 2,3,1/2`);

  it('keeps them apart, and measures them exactly', () => {
    expectSame(Shape.fromJSON(mixed.toJSON()), mixed);
    expect([mixed.size, volumeOf(mixed).toFraction(), areaOf(mixed).value, areaOf(boundaryOf(mixed)).value]).toEqual([
      4,
      '3',
      4,
      17,
    ]);
    expect(mixed.toJSON().lines).toEqual(json('0,0,0 1,0,0 *1/2').lines);
    const [[plane], [solid]] = [mixed.planes(), mixed.solids()];
    expect([plane.layer, plane.rings[0][2].map(String), solid.faces.length, solid.weight.valueOf()]).toEqual([
      'floor',
      ['2', '2', '0'],
      6,
      1,
    ]);
  });

  it('has the digest that the docs describe', () => {
    const hash = (text) => createHash('sha256').update(text).digest('hex');
    const total = (...keys) =>
      (keys.reduce((sum, key) => sum + BigInt(`0x${hash(key)}`), 0n) % 2n ** 256n).toString(16).padStart(64, '0');
    const triangle = total('edge 0,0,1 0,1,1 -1', 'edge 0,0,1 1,0,1 1', 'edge 0,1,1 1,0,1 -1');
    const faces = ['1,0,0,0 -1', '0,1,0,0 -1', '0,0,1,0 -1', '1,1,1,-1 1'].map((face) => `face ${face} ${triangle}`);
    const expected = hash(
      `sha256-sum/1 ${total(`style 1/2 4:roof planes 0,0,1,-3 ${triangle}`, `solids ${total(...faces)}`)}`,
    );
    expect(shape('plane 0,0,3 1,0,3 0,1,3 #roof *1/2; tetra 0,0,0 1,0,0 0,1,0 0,0,1').digest).toBe(expected);
  });
});
