import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findMatches, Rule, Shape } from '../../../shared/index.js';
import cases from '../../cases/recognition.json';
import { crowdedPosition } from '../../support/arbitraries.js';
import { counts, expectSound } from '../../support/matches.js';
import { lattice, rule, shape, square, TILT } from '../../support/notation.js';
import { tuples } from '../../support/search-oracle.js';

describe('in space', () => {
  it.each(cases.filter(({ part, under }) => part && under !== 'translation'))(
    '$name has its counts on a slanted plane',
    (known) => {
      const [part, whole] = [Shape.fromJSON(known.part), Shape.fromJSON(known.shape).transform(TILT)];
      expect(counts(part, whole, known.under)).toEqual([known.subshapes, known.transformations]);
    },
  );

  it.each([
    ['unit cubes', lattice(1), 'translation', 8, 1],
    ['cubes', lattice(1), 'similarity', 9, 48],
    ['boxes', lattice(1), 'affine', 27, 48],
    ['boxes in perspective', lattice(1), 'projective', 27, 48],
    ['squares', square(0, 0, 1), 'similarity', 45, 8],
    ['rectangles', square(0, 0, 1), 'affine', 81, 8],
    ['level unit squares', square(0, 0, 1), 'translation', 12, 1],
  ])('a lattice of 2 by 2 by 2 has its %s', (_, part, under, subshapes, ways) => {
    expect(expectSound(shape(part), shape(lattice(2)), under).map(({ transforms }) => transforms.length)).toEqual(
      Array(subshapes).fill(ways),
    );
  });

  it('two skew lines fix a similarity', () => {
    const skew = shape('0,0,0 1,0,0; 0,0,1 0,1,1');
    expect(findMatches(skew, skew).indeterminate).toBe(false);
    // Each of a cube's 12 edges is skew to 4, which makes 24 pairs, and each pair fits either way round.
    expect(counts(skew, shape(lattice(1)), 'similarity')).toEqual([24, 48]);
    expectSound(skew, shape(lattice(1)).transform(TILT), 'similarity');
  });

  it.each(['isometry', 'similarity'])('labelled points under %s agree with a table of distances', (under) => {
    const positions = (minLength, maxLength) =>
      fc.uniqueArray(crowdedPosition(2, 3), { minLength, maxLength, selector: String });
    const gaps = (some) =>
      some.flatMap((a, i) =>
        some.slice(0, i).map((b) => a.reduce((sum, value, axis) => sum + (value - b[axis]) ** 2, 0)),
      );
    const asShape = (some) => Shape.fromJSON({ points: some.map((at) => ({ at })) });
    let total = 0;
    fc.assert(
      fc.property(positions(3, 4), positions(8, 11), (part, whole) => {
        const wanted = gaps(part);
        const fits = (found) =>
          found.every((gap, i) =>
            under === 'isometry' ? gap === wanted[i] : gap * wanted[0] === wanted[i] * found[0],
          );
        const expected = new Set(
          [...tuples(whole, part.length)].filter((tuple) => fits(gaps(tuple))).map((tuple) => asShape(tuple).digest),
        );
        expect(
          new Set(expectSound(asShape(part), asShape(whole), under).map(({ subshape }) => subshape.digest)),
        ).toEqual(expected);
        total += expected.size;
      }),
      { numRuns: 30 },
    );
    expect(total).toBeGreaterThan(30);
  });
});

describe('a rule in space', () => {
  const results = (definition, whole) => {
    const made = Rule.fromJSON(definition);
    return [...made.matches(shape(whole))].flatMap(({ placements }) =>
      placements.map((it) => made.apply(shape(whole), it).shape.digest),
    );
  };
  /** A square whose side is √2, so that no rational similarity of space gives it. */
  const DIAMOND = '1,0,0 2,0,1 1,0,2 0,0,1 1,0,0';

  it('needs only the map of its plane if it is flat, whatever height it was drawn at', () => {
    const flat = rule('0,0,32 2,0,32 2,2,32 0,2,32 0,0,32', 'a@1,1,32');
    expect(results(flat, DIAMOND)).toEqual(Array(8).fill(shape('a@1,0,1').digest));
  });

  it('may let the normal go if it is flat, and not if it is not', () => {
    // prettier-ignore
    const transform = [[1, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]];
    const upright = shape('0,0,0 1,0,0 1,0,1 0,0,1 0,0,0');
    expect(Rule.fromJSON(rule(square(0, 0, 1), 'a@1,1')).apply(upright, { transform }).shape.digest).toBe(
      shape('a@1,0,1').digest,
    );
    expect(Rule.fromJSON(rule(square(0, 0, 1), 'a@1,1,1')).apply(upright, { transform }).reason).toContain('singular');
  });

  it('builds to either side of a flat left side, where the height is rational', () => {
    const mast = rule(square(0, 0, 2), 'a@1,1,1');
    expect(new Set(results(mast, square(0, 0, 4)))).toEqual(
      new Set([shape('a@2,2,2').digest, shape('a@2,2,-2').digest]),
    );
    expect(results(mast, DIAMOND)).toEqual([]);
  });

  it('is refused a 3 by 3 matrix that scales the plane and not the height', () => {
    // prettier-ignore
    const transform = [[2, 0, 0], [0, 2, 0], [0, 0, 1]];
    expect(
      Rule.fromJSON(rule(square(0, 0, 2), 'a@1,1,1')).apply(shape(square(0, 0, 4)), { transform }).reason,
    ).toContain('not a similarity');
  });

  it.each(['0,0,0 0,0,3', '0,0,0 2,3,6', '0,0,0 1,0,1', '0,0,0 1,4,8'])(
    'rolls about the line %s to a rational side',
    (line) => {
      const tick = Rule.fromJSON(rule('0,0 1,0; a@0,0 b@1,0', '0,0 0,1'));
      const whole = shape(`${line}; a@0,0,0 b@${line.split(' ')[1]}`);
      const search = tick.matches(whole);
      const [{ placements }] = search;
      expect([search.freedom, placements.map((it) => tick.apply(whole, it).outcome)]).toEqual([
        1,
        ['applied', 'applied'],
      ]);
    },
  );
});
