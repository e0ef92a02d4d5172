import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findMatches, Shape } from '../../../shared/index.js';
import cases from '../../cases/recognition.json';
import { crowdedShape, longNumbers, mapPositions } from '../../support/arbitraries.js';
import { counts, expectSound } from '../../support/matches.js';
import { grid, json, ODD_SIMILARITY, shape, square, TWO_SQUARES } from '../../support/notation.js';
import { searchExhaustively, summarise } from '../../support/search-oracle.js';

describe.each(cases.filter(({ part }) => part))(
  '$name',
  ({ part, shape: whole, under, subshapes, transformations }) => {
    it('has the known counts', () => {
      expect(counts(Shape.fromJSON(part), Shape.fromJSON(whole), under)).toEqual([subshapes, transformations]);
    });

    it('has them after part and shape are moved by a similarity with five-digit denominators', () => {
      const [a, b] = [part, whole].map((one) => Shape.fromJSON(one).transform(ODD_SIMILARITY));
      expect(counts(a, b, under)).toEqual([subshapes, transformations]);
    });
  },
);

/** A part, and a shape that holds it and more. */
const figures = (part, extra) =>
  fc
    .tuple(crowdedShape({ size: 2, maxPoints: 2, ...part }), crowdedShape({ size: 2, ...extra }))
    .map(([a, b]) => [a, { points: [...a.points, ...b.points], lines: [...a.lines, ...b.lines] }]);

describe('against an exhaustive search', () => {
  it.each([
    ['translation', figures({ maxLines: 2, size: 1, maxPoints: 1 }, { minLines: 8, maxLines: 14 }), 100],
    ['isometry', figures({ maxLines: 3 }, { minLines: 4, maxLines: 8 }), 60],
    ['similarity', figures({ maxLines: 3 }, { minLines: 4, maxLines: 8 }), 60],
    ['affine', figures({ maxLines: 3, maxPoints: 1 }, { minLines: 1, maxLines: 3, maxPoints: 1 }), 30],
    ['projective', figures({ minLines: 4, maxLines: 4, maxPoints: 0 }, { minLines: 2, maxLines: 3 }), 25],
  ])('%s finds the same subshapes and transformations', (under, inputs, numRuns) => {
    let withSeveral = 0;
    fc.assert(
      fc.property(inputs, ([part, whole]) => {
        const expected = searchExhaustively(part, whole, under);
        fc.pre(expected !== undefined);
        const search = findMatches(Shape.fromJSON(part), Shape.fromJSON(whole), { under });
        expect(search.indeterminate).toBe(false);
        expect(summarise(search)).toEqual(expected);
        if (Object.keys(expected).length > 1) withSeveral++;
      }),
      { numRuns },
    );
    expect(withSeveral).toBeGreaterThan(0);
  });

  it('also with 30-digit coordinates', () => {
    fc.assert(
      fc.property(figures({ minLines: 3, maxLines: 3 }, { maxLines: 3 }), longNumbers, (pair, lengthen) => {
        const [part, whole] = [pair[0], mapPositions(pair[1], (at) => lengthen(at))];
        const expected = searchExhaustively(part, whole, 'similarity');
        fc.pre(expected !== undefined);
        expect(summarise(findMatches(Shape.fromJSON(part), Shape.fromJSON(whole)))).toEqual(expected);
      }),
      { numRuns: 10 },
    );
  });
});

describe('a part that does not fix a transformation', () => {
  it.each([
    ['a line, from stop to stop', '0,0 1,0', '0,0 3,0; 1,0 1,1; 2,-1 2,1', 'similarity', 10],
    ['a line of fixed length, with an end on a stop', '0,0 2,0', '0,0 5,0', 'isometry', 2],
    ['a line of fixed direction', '0,0 1,0', '0,0 5,0 5,5', 'translation', 2],
    ['a line that is too long', '0,0 6,0', '0,0 5,0', 'isometry', 0],
    ['a corner with unequal legs', '0,1 0,0 2,0', square(0, 0, 4), 'similarity', 8],
    ['a label', 'a@5,5', 'a@0,0 a@1,0 b@2,0', 'similarity', 2],
    ['two parallel lines', '0,0 1,0; 0,1 1,1', '0,0 9,0; 2,2 7,2', 'similarity', 2],
    ['hatching', '0,0 1,0; 0,1 1,1; 0,3 1,3', '0,0 9,0; 0,1 9,1; 0,2 9,2; 0,3 9,3', 'similarity', 4],
    ['a triangle in perspective', '0,0 1,0 0,1 0,0', `${square(0, 0, 1)}; 0,0 1,1`, 'projective', 2],
    ['nothing', '', square(0, 0, 1), 'similarity', 1],
  ])('offers natural members: %s', (_, part, whole, under, expected) => {
    expect(findMatches(shape(part), shape(whole), { under }).indeterminate).toBe(true);
    expect(expectSound(shape(part), shape(whole), under)).toHaveLength(expected);
  });

  it.each([
    ['a label under translation', 'a@0,0', 'translation'],
    ['a corner under isometry', '0,1 0,0 2,0', 'isometry'],
    ['a line and a label beside it', '0,0 0,8; a@1,0', 'similarity'],
    ['two labels', 'a@0,0 b@1,0', 'similarity'],
  ])('is not %s', (_, part, under) => {
    expect(findMatches(shape(part), shape(part), { under }).indeterminate).toBe(false);
  });

  it.each(['translation', 'isometry', 'similarity', 'affine', 'projective', 'topology'])(
    'has a match under %s whenever the family has a member',
    (under) => {
      // The part is the middle third of each line, so no end of it is on a stop.
      const inputs = fc
        .tuple(fc.constantFrom(2, 3), fc.nat(2))
        .chain(([dimensions, most]) =>
          crowdedShape({ size: 2, dimensions, minLines: 1, maxLines: most + 1, maxPoints: 1 }),
        );
      fc.assert(
        fc.property(inputs, ({ points, lines }) => {
          const third = (a, b) => a.map((value, i) => `${2 * value + b[i]}/3`);
          const part = { points, lines: lines.map(({ from, to }) => ({ from: third(from, to), to: third(to, from) })) };
          expect(expectSound(Shape.fromJSON(part), Shape.fromJSON({ points, lines }), under).length).toBeGreaterThan(0);
        }),
        { numRuns: 60 },
      );
    },
  );
});

describe('a search', () => {
  it('sees the square that nobody drew', () => {
    const found = [...findMatches(shape(square(0, 0, 1)), shape(TWO_SQUARES))].map(({ subshape }) => subshape.digest);
    expect(found).toContain(shape(square(1, 1, 1)).digest);
  });

  it('takes mirror images in all classes but translation', () => {
    const [left, right] = [shape('0,0 2,0 0,1 0,0'), shape('0,0 -2,0 0,1 0,0')];
    expect(['translation', 'isometry', 'similarity'].map((under) => counts(left, right, under)[0])).toEqual([0, 1, 1]);
  });

  it('puts the transformation that turns least first', () => {
    const [{ transforms }] = findMatches(shape(square(0, 0, 1)), shape(square(3, 4, 2)));
    // prettier-ignore
    expect(transforms[0]).toEqual([[2, 0, 3], [0, 2, 4], [0, 0, 1]]);
  });

  it('is lazy', () => {
    // Listing the 41 billion squares of this grid would not end.
    const [first] = findMatches(shape(square(0, 0, 1)), shape(grid(5000)));
    expect(first.subshape.size).toBe(4);
  });

  it('visits equal shapes in the same order', () => {
    const built = json(grid(4)).lines.reduceRight(
      (sum, line) => sum.sum(Shape.fromJSON({ lines: [line] })),
      Shape.EMPTY,
    );
    const order = (whole) => [...findMatches(shape(square(0, 0, 1)), whole)].map(({ subshape }) => subshape.digest);
    expect(order(built)).toEqual(order(shape(grid(4))));
  });

  it('refuses a class that it does not know', () => {
    expect(() => findMatches(Shape.EMPTY, Shape.EMPTY, { under: 'rigid' })).toThrow(
      /under: expected one of "translation".*found "rigid"/,
    );
  });
});
