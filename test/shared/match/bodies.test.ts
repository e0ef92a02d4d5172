import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { derive, findMatches, Grammar, Rule } from '../../../shared/index.js';
import { counts, expectSound } from '../../support/matches.js';
import { grid, json, move, polygon, rule, shape, square, TILT } from '../../support/notation.js';

const tile = (x, y, side = 1) => `plane ${square(x, y, side)}`;
const cube = (x, y, z, side = 1) => `box ${x},${y},${z} ${x + side},${y + side},${z + side}`;
const found = (part, whole, under = 'similarity') =>
  new Set(expectSound(shape(part), shape(whole), under).map(({ subshape }) => subshape.digest));
const digests = (...texts) => new Set(texts.map((text) => shape(text).digest));
const ELL = `${tile(0, 0)}; ${tile(1, 0)}; ${tile(0, 1)}`;

describe('layers and weights', () => {
  it('match on their own layer only', () => {
    const whole = `${square(0, 0, 1)} #wall; ${square(2, 0, 1)}; 4,0 5,0 5,1 #wall; 5,1 4,1 4,0`;
    expect(found(`${square(0, 0, 3)} #wall`, whole)).toEqual(digests(`${square(0, 0, 1)} #wall`));
    expect(found('0,0 2,0 2,2 #wall; 2,2 0,2 0,0', `${whole}; ${square(0, 0, 1)}`).size).toBe(5);
  });

  it('match what is at least as heavy, across changes of weight', () => {
    const whole = `${square(0, 0, 2)} *2; 0,0 1,0 *5; ${square(3, 0, 2)}; ${square(6, 0, 2)} *1/2`;
    expect(found(`${square(0, 0, 1)} *2`, whole)).toEqual(digests(`${square(0, 0, 2)} *2`));
    expect(found(square(0, 0, 1), whole)).toEqual(digests(square(0, 0, 2), square(3, 0, 2)));
    expect(found(`${polygon(4)} *1/3`, whole, 'topology').size).toBe(3);
    expect(found('a@0,0 *2', 'a@1,1; a@2,2 *3', 'translation')).toEqual(digests('a@2,2 *2'));
  });

  it('stop a line where its weight changes', () => {
    expect(found('0,0 1,0', '0,0 3,0; 0,0 1,0 *2')).toEqual(digests('0,0 1,0', '1,0 3,0', '0,0 3,0'));
  });

  it.each([square(0, 0, 1), `${square(0, 0, 1)} *2`, '0,0 1,0', `${tile(0, 0)}; a@0,0`])(
    'are followed by tracked matches of %s',
    (part) => {
      const tracked = Rule.fromJSON(rule(part, ''));
      let current = shape(`${grid(2)}; a@0,0`);
      const live = tracked.track(current);
      const summary = (matches) => [...matches].map(({ subshape }) => subshape.digest).sort();
      const sizes = new Set();
      for (const change of [
        `${square(0, 0, 1)} *2`,
        '0,0 2,0 *3',
        tile(0, 0, 2),
        '0,1 1,1 *4',
        '0,0 2,0 *3',
        '0,0 1,0 #x',
        tile(1, 1),
        `${square(0, 0, 2)} *9`,
        `${grid(2)}`,
      ]) {
        current = current.xor(shape(change));
        live.update(current);
        expect(summary(live)).toEqual(summary(Rule.fromJSON(rule(part, '')).matches(current)));
        sizes.add(live.size);
      }
      expect(sizes.size).toBeGreaterThan(1);
    },
  );
});

describe('planes and solids', () => {
  it('are found where nobody placed them', () => {
    expect(found(tile(0, 0), `${tile(0, 0, 2)}; ${tile(1, 1, 2)}`)).toContain(shape(tile(1, 1)).digest);
    expect(found(cube(0, 0, 0), `${cube(0, 0, 0, 2)}; ${cube(1, 1, 1, 2)}`)).toContain(shape(cube(1, 1, 1)).digest);
  });

  it.each([
    ['a square in an L', tile(0, 0), ELL, 'similarity', [3, 24], 4],
    ['a square in an L, moved only', tile(0, 0), ELL, 'translation', [3, 3], 2],
    ['a parallelogram in an L', tile(0, 0), ELL, 'affine', [5, 40], 6],
    ['a quadrilateral in an L', tile(0, 0), ELL, 'projective', [5, 40], 8],
    ['a cube in a bar', cube(0, 0, 0), 'box 0,0,0 3,1,1', 'isometry', [2, 96], 6],
    ['a box in a bar', cube(0, 0, 0), 'box 0,0,0 3,1,1', 'affine', [1, 48], 12],
    ['a block with one label', 'box 0,0,0 4,2,1; a@1,1/2,1/4', 'box 0,0,0 8,4,2; a@2,1,1/2', 'similarity', [1, 1], 4],
    [
      'a cube with a label on a corner',
      `${cube(0, 0, 0)}; a@0,0,0`,
      `${cube(0, 0, 0, 3)}; a@0,0,0 a@1,1,1`,
      'isometry',
      [9, 54],
      3,
    ],
    [
      'a plane that its outline fixes',
      `${tile(0, 0)}; ${square(0, 0, 1)}`,
      `${grid(3)}; plane 0,0 3,0 3,2 0,2`,
      'similarity',
      [8, 64],
      0,
    ],
    [
      'a plane that two labels fix',
      'plane 0,0 2,0 0,1; a@0,0 b@2,0',
      'plane -9,-9 9,-9 9,9 -9,9; a@0,0 b@1,1',
      'similarity',
      [2, 2],
      0,
    ],
    ['a solid on a line', `${cube(0, 0, 0)}; 0,0,0 1,0,0`, `${cube(0, 0, 0, 2)}; 0,0,0 2,0,0`, 'similarity', [1, 4], 3],
    ['a square that is too large', tile(0, 0, 2), ELL, 'isometry', [0, 0], 3],
    ['a cube that is too large', cube(0, 0, 0, 2), `box 0,0,0 3,3,1; ${cube(0, 0, 1)}`, 'translation', [0, 0], 3],
  ])('%s', (_, part, whole, under, expected, freedom) => {
    expectSound(shape(part), shape(whole), under);
    expect([
      counts(shape(part), shape(whole), under),
      findMatches(shape(part), shape(whole), { under }).freedom,
    ]).toEqual([expected, freedom]);
    if (under !== 'translation') expect(counts(shape(part), shape(whole).transform(TILT), under)).toEqual(expected);
  });

  it('have as natural members the squares with four sides on the carriers of boundaries, or else three', () => {
    const cells = [0, 1, 2, 3].flatMap((x) => [0, 1, 2].map((y) => [x, y]));
    fc.assert(
      fc.property(fc.subarray(cells, { minLength: 4 }), (chosen) => {
        const has = (x, y) => chosen.some(([a, b]) => a === x && b === y);
        const xs = [0, 1, 2, 3, 4].filter((x) => [0, 1, 2].some((y) => has(x - 1, y) !== has(x, y)));
        const ys = [0, 1, 2, 3].filter((y) => [0, 1, 2, 3].some((x) => has(x, y - 1) !== has(x, y)));
        const having = (least) =>
          cells.flatMap(([x, y]) =>
            [1, 2, 3].flatMap((side) => {
              const isFull = [...Array(side * side).keys()].every((i) => has(x + (i % side), y + Math.floor(i / side)));
              const sides = [xs.includes(x), xs.includes(x + side), ys.includes(y), ys.includes(y + side)].filter(
                Boolean,
              ).length;
              return isFull && sides >= least ? [tile(x, y, side)] : [];
            }),
          );
        const expected = having(4).length > 0 ? having(4) : having(3);
        expect(found(tile(0, 0), chosen.map(([x, y]) => tile(x, y)).join(';'))).toEqual(digests(...expected));
      }),
      { numRuns: 15 },
    );
  });

  it.each([
    ['a triangle in a square', 'plane 0,0 3,1 1,2', tile(0, 0), 'similarity'],
    ['a diamond that only just fits', 'plane 1,0 2,1 1,2 0,1', tile(5, 5, 2), 'translation'],
    ['a triangle in a square, stretched', 'plane 0,0 3,1 1,2', tile(0, 0), 'affine'],
    ['a tetrahedron in a cube', 'tetra 0,0,0 1,1,0 1,0,1 0,1,1', cube(0, 0, 0, 2), 'isometry'],
    ['a cube in a tetrahedron', cube(0, 0, 0), 'tetra 0,0,0 1,1,0 1,0,1 0,1,1', 'similarity'],
  ])('have a member for a family with no natural one: %s', (_, part, whole, under) => {
    expect(found(part, whole, under).size).toBeGreaterThan(0);
  });

  it('take any member of a family, and say what is missing', () => {
    const punch = Rule.fromJSON(rule(tile(0, 0), ''));
    expect(punch.apply(shape(tile(0, 0, 3)), { transform: move(1, 1) }).shape.toJSON()).toEqual(
      shape(`${tile(0, 0, 3)} | ${square(1, 1, 1)}`).toJSON(),
    );
    expect(punch.apply(shape(ELL), { transform: move(0, 0, 2) }).reason).toContain(
      'the shape lacks the plane with a corner at (1, 1)',
    );
  });

  it('are found by weight and layer', () => {
    const whole = `${tile(0, 0, 2)} *2; ${tile(0, 0)} *3; ${tile(3, 0)}; ${tile(5, 0)} *2 #roof`;
    expect(found(`${tile(0, 0, 2)} *2`, whole, 'isometry')).toEqual(digests(`${tile(0, 0, 2)} *2`));
    expect(found(`${tile(0, 0)} #roof`, whole)).toEqual(digests(`${tile(5, 0)} #roof`));
  });

  it('match under topology by their edges, filled side in', () => {
    const [kite, frame] = ['plane 0,0 8,0 6,4 0,2', `plane 10,0 20,0 15,9 | ${square(14, 1, 2)}`];
    expect(found(tile(0, 0), `${kite}; ${frame}`, 'topology')).toEqual(digests(kite));
    expect(found(cube(0, 0, 0), 'box 0,0,0 3,2,1; tetra 5,0,0 6,0,0 5,1,0 5,0,1', 'topology')).toEqual(
      digests('box 0,0,0 3,2,1'),
    );
  });
});

describe('a parametric rule', () => {
  const ring = (names) => ({ rings: [[...names]] });
  const points = { a: [0, 0], b: [1, 0], c: [1, 1], d: [0, 1] };

  it('may have planes on both sides', () => {
    const halve = {
      under: 'topology',
      points,
      left: { planes: [ring('abcd')] },
      right: { planes: [{ ...ring('abc'), layer: 'x', weight: 2 }] },
    };
    const history = derive(
      Grammar.fromJSON(JSON.parse(JSON.stringify(Grammar.fromJSON({ initial: json(tile(0, 0, 4)), rules: [halve] })))),
      { steps: 5, seed: 1 },
    );
    expect(history.shape.toJSON()).toEqual({
      planes: [{ rings: [[expect.anything(), expect.anything(), expect.anything()]], layer: 'x', weight: 2 }],
    });
  });

  it.each([
    [tile(1, 1), 0],
    ['plane 1,1,-1 2,1,-1 1,1,1', 0],
    ['box 1,1,-1 2,2,1', 0],
    [`${tile(4, 0)}; plane 1,1,0 2,1,0 1,1,1; box 1,1,0 2,2,1`, 1],
  ])('sees %s in a region', (more, expected) => {
    const empty = Rule.fromJSON({ points, left: json(square(0, 0, 1)), conditions: [{ empty: [...'abcd'] }] });
    expect([...empty.matches(shape(`${square(0, 0, 4)}; ${more}`))]).toHaveLength(expected);
  });
});
