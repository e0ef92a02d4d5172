import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findMatches, Rule, Shape } from '../../../shared/index.js';
import cases from '../../cases/recognition.json';
import { crowdedShape } from '../../support/arbitraries.js';
import { grid, json, ODD_SIMILARITY, polygon, rule, shape, square, TILT } from '../../support/notation.js';
import { figure, names } from '../../support/oracle.js';
import { searchTopologically } from '../../support/topology-oracle.js';

const find = (part, whole, options) => [...findMatches(part, whole, { under: 'topology', ...options })];
const count = (part, whole, options) => find(shape(part), shape(whole), options).length;

describe.each(cases.filter(({ sides }) => sides))(
  '$name',
  ({ sides, shape: whole, simplePolygons, convexPolygons }) => {
    it.each([
      ['as it is', (it) => it],
      ['moved by a similarity with five-digit denominators', (it) => it.transform(ODD_SIMILARITY)],
      ['on a slanted plane', (it) => it.transform(TILT)],
    ])('has the known counts %s', (_, move) => {
      const [part, moved] = [shape(polygon(sides)), Shape.fromJSON(whole)].map(move);
      expect(find(part, moved).map(({ transforms }) => transforms.length)).toEqual(
        Array(simplePolygons).fill(2 * sides),
      );
      expect(find(part, moved, { convex: true })).toHaveLength(convexPolygons);
    });
  },
);

describe('against an exhaustive search', () => {
  // With each part, the corners that make a ring, whose inside must stay inside.
  it.each([
    ['a triangle', polygon(3), 3],
    ['a concave quadrilateral', '0,0 4,0 1,1 0,4 0,0', 4],
    ['a pentagon', polygon(5), 5],
    ['a path of three lines', '0,0 1,0 1,1 2,1', 0],
    ['a T', '0,0 2,0; 1,0 1,1', 0],
    ['a cross', '0,1 2,1; 1,0 1,2', 0],
    ['a triangle with a tail', '0,0 4,0 0,4 0,0 -1,-2', 3],
    ['a triangle with a label inside', '0,0 4,0 0,4 0,0; a@1,1', 3],
    ['a triangle with a label outside', '0,0 4,0 0,4 0,0; a@9,9', 3],
    ['a triangle with a label on a corner', '0,0 4,0 0,4 0,0; a@0,0', 3],
    ['a line with a label on it', '0,0 4,0; a@1,0', 0],
  ])('%s has the same natural matches', (_, part, ring) => {
    let total = 0;
    fc.assert(
      fc.property(crowdedShape({ size: 4, minLines: 3, maxLines: 5, maxPoints: 2 }), (random) => {
        const whole = {
          points: [...random.points, { at: [2, 2], label: 'a' }],
          lines: [...random.lines, ...json('0,0 4,1 1,4 0,0').lines],
        };
        const { expected, isNatural } = searchTopologically(json(part), whole, ring);
        const found = find(shape(part), Shape.fromJSON(whole)).map(({ subshape, transforms }) => [
          figure(subshape.toJSON()),
          transforms.length,
        ]);
        const natural = found
          .filter(([subshape]) => isNatural(subshape))
          .map(([subshape, ways]) => `${names(subshape).join('; ')} × ${ways}`);
        expect(natural.sort()).toEqual(expected);
        total += expected.length;
      }),
      { numRuns: 5 },
    );
    expect(total).toBeGreaterThan(0);
  });
});

describe('topology', () => {
  const [U, STAIRS] = ['0,0 3,0 3,2 2,2 2,1 1,1 1,2 0,2 0,0', '0,0 3,0 3,1 2,1 2,2 1,2 1,3 0,3 0,0'];

  it('does not care whether two sides of a polygon share a carrier', () => {
    expect([count(U, STAIRS), count(STAIRS, U), count(U, polygon(8))]).toEqual([1, 1, 1]);
  });

  it('takes no straight corner, and no ring that touches or crosses itself', () => {
    expect(count(polygon(4), '0,0 2,0 0,2 0,0; 1,0 1,-1')).toBe(0);
    expect(count(polygon(4), '0,0 2,2 2,0 0,2 0,0')).toBe(0);
    expect(count(polygon(5), '0,0 4,0 4,2 2,0 0,2 0,0')).toBe(0);
  });

  it('keeps the order of lines around a corner', () => {
    const star = (labels) =>
      `-1,-1 0,0 1,0; 0,0 0,1; 0,0 2,-1; ${['1,0', '0,1', '-1,-1', '2,-1'].map((at, i) => `${labels[i]}@${at}`).join(' ')}`;
    expect(['bcda', 'dcba', 'acbd'].map((labels) => count(star('abcd'), star(labels)))).toEqual([1, 1, 0]);
  });

  it('keeps a ring inside another', () => {
    const nested = `${square(0, 0, 9)}; 2,2 5,2 2,5 2,2`;
    expect(count(nested, `0,0 20,1 19,20 1,18 0,0; 3,3 6,4 4,7 3,3; 30,3 36,4 34,7 30,3`, { crossings: 'full' })).toBe(
      1,
    );
  });

  it('finds flat rings in space, and no others, unless the part is not flat', () => {
    const skew = '0,0,0 2,0,0 2,2,1 0,2,0 0,0,0';
    expect([count(polygon(4), skew), count(skew, skew), count(skew, square(0, 0, 1))]).toEqual([0, 1, 1]);
  });

  it('has a member for a family whose ends must stop short of every stop', () => {
    const strokes = '1,0 2,0; 0,1 0,2; 2,1 1,2';
    const [match, ...others] = find(shape(strokes), shape('0,0 12,0 3,9 0,0'));
    expect([others, match.subshape.size, match.transforms.length]).toEqual([[], 3, 6]);
    expect(match.extent.equals(shape('0,0 12,0 3,9 0,0'))).toBe(true);
    expect(
      Rule.fromJSON(rule(strokes, '', { under: 'topology' })).apply(match.extent, match.placements[0]).outcome,
    ).toBe('applied');
  });

  it('refuses a part that is past its limits', () => {
    expect(() => count(grid(100), '')).toThrow('a part of 202 elements is past the limit of 200');
    expect(() => count('a@0,0 a@1,0 a@2,0 a@3,0 a@4,0 a@5,0 a@6,0 a@7,0', '')).toThrow('limit of 10000 symmetries');
  });
});

describe('the crossings that count', () => {
  const [TRAPEZIUM, KITE, PARALLELOGRAM] = ['0,0 6,0 4,2 1,2 0,0', '0,0 6,1 5,4 1,2 0,0', '0,0 4,0 5,2 1,2 0,0'];
  const within = (part, crossings) =>
    [TRAPEZIUM, KITE, PARALLELOGRAM].map((whole) => count(part, whole, { crossings }));

  it('are only the drawn ones by default, where those connect the part', () => {
    expect(within(square(0, 0, 1), 'auto')).toEqual([1, 1, 1]);
  });

  it('keep parallels, and crossings beyond the ends, when all count', () => {
    expect(within(square(0, 0, 1), 'all')).toEqual([0, 0, 1]);
    expect(within(TRAPEZIUM, 'all')).toEqual([1, 0, 0]);
  });

  it('can be named, and a subshape then comes once with every way that fits', () => {
    const crossings = [
      [
        [
          [0, 0],
          [1, 0],
        ],
        [
          [0, 1],
          [1, 1],
        ],
      ],
    ];
    const ways = (whole) =>
      find(shape(square(0, 0, 1)), shape(whole), { crossings }).map(({ transforms }) => transforms.length);
    expect([TRAPEZIUM, KITE, PARALLELOGRAM].map(ways)).toEqual([[4], [], [8]]);
  });

  it('hold apart lines together', () => {
    // The carrier of the second line runs into the first line; in the others it misses it, or is parallel to it.
    const [part, ...others] = [
      '0,0 4,0; 2,1 2,3; a@0,0 a@4,0 b@2,1 c@2,3',
      '0,0 4,0; 6,1 6,3; a@0,0 a@4,0 b@6,1 c@6,3',
      '0,0 4,0; 1,1 3,1; a@0,0 a@4,0 b@1,1 c@3,1',
    ];
    const counts = (crossings) => [part, ...others].map((whole) => count(part, whole, { crossings }));
    expect(counts('full')).toEqual([1, 1, 1]);
    for (const crossings of ['auto', 'nonempty', 'segments', 'all']) expect(counts(crossings)).toEqual([1, 0, 0]);
    expect(count(others[0], part, { crossings: 'nonempty' })).toBe(1);
  });

  it.each([
    [{ crossings: 'some' }, 'crossings: expected one of "auto", "full", "all", "segments", "nonempty"'],
    [
      {
        crossings: [
          [
            [
              [0, 0],
              [1, 0],
            ],
            [
              [5, 5],
              [6, 7],
            ],
          ],
        ],
      },
      'crossings[0]: the left side has no such line',
    ],
    [
      {
        crossings: [
          [
            [
              [0, 0],
              [1, 0],
            ],
          ],
        ],
      },
      'crossings[0]: a crossing is given by two lines',
    ],
    [{ crossings: 'all', under: 'affine' }, 'only for topology'],
  ])('are refused when malformed: %#', (options, message) => {
    expect(() => count(square(0, 0, 1), '', options)).toThrow(message);
  });
});
