import { describe, expect, it } from 'vitest';
import { derive, Grammar, Rule } from '../../../shared/index.js';
import { grid, json, move, rule, shape, square, TILT } from '../../support/notation.js';

const ring = (names) => ({ lines: [...names].map((from, i) => ({ from, to: names[(i + 1) % names.length] })) });
const quad = (more) => ({
  name: 'quad',
  under: 'topology',
  points: { a: [0, 0], b: [1, 0], c: [1, 1], d: [0, 1] },
  left: ring('abcd'),
  right: ring('abcd'),
  ...more,
});
const [ABCD, AB, BC, CD] = ['abcd', 'ab', 'bc', 'cd'].map((names) => [...names]);
const KITE = '0,0 8,0 6,4 0,2 0,0';
const AT_KITE = { a: [0, 0], b: [8, 0], c: [6, 4], d: [0, 2] };

/** Also checks that the rule survives its own JSON. */
function made(definition) {
  const once = Rule.fromJSON(definition).toJSON();
  const again = Rule.fromJSON(JSON.parse(JSON.stringify(once)));
  expect(again.toJSON()).toEqual(once);
  return again;
}

describe('conditions', () => {
  // Of the 36 rectangles of a 3 by 3 grid, (4 - w)(4 - h) are w wide and h high.
  it.each([
    [[], 36],
    [[{ length: AB, equals: 3 }], 11],
    [[{ length: ['a', 'c'], max: '1.42' }], 9],
    [[{ length: ['a', 'c'], max: '1.41' }], 0],
    [[{ ratio: [AB, BC], min: 2 }], 18],
    [[{ ratio: [AB, BC], equals: 1, not: true }], 22],
    [[{ area: ABCD, min: 4, max: 6 }], 8],
    [[{ angle: ['b', 'a', 'c'], equals: 45 }], 14],
    [[{ angle: ['b', 'a', 'c'], min: '26.56', max: '26.57' }], 12],
    [[{ parallel: [AB, CD], not: true }], 0],
    [[{ convex: ABCD }], 36],
    [[{ convex: ['a', 'c', 'b', 'd'] }], 0],
    [[{ empty: ABCD }], 9],
    [
      [
        { empty: ABCD, not: true },
        { area: ABCD, max: 2 },
      ],
      12,
    ],
  ])('%j leave %i matches, and every placement applies', (conditions, expected) => {
    const [conditional, whole] = [made(quad({ conditions })), shape(grid(3))];
    const matches = [...conditional.matches(whole)];
    expect(matches).toHaveLength(expected);
    expect(
      matches
        .flatMap(({ placements }) => placements)
        .filter((it) => conditional.apply(whole, it).outcome !== 'applied'),
    ).toEqual([]);
    expect([...conditional.matches(whole.transform(TILT))]).toHaveLength(expected);
  });

  it.each([
    ['a label', 'a@1,1', false],
    ['a line that passes through', '-1,-1 9,4', false],
    ['a line that pierces it', '1,1,-1 1,1,1', false],
    ['a diagonal', '0,0 6,4', false],
    ['what only touches its rim', 'a@0,0 a@4,0; 4,0 4,-3; -2,0 12,0; 1,1,1 2,2,1', true],
  ])('see %s in a region', (_, more, isEmpty) => {
    const [conditional, whole] = [made(quad({ conditions: [{ empty: ABCD }] })), shape(`${KITE}; ${more}`)];
    expect(conditional.apply(whole, { points: AT_KITE }).reason).toBe(
      isEmpty ? undefined : 'rule "quad": the condition empty(a, b, c, d) does not hold',
    );
    expect([...conditional.matches(whole)].some(({ subshape }) => subshape.equals(shape(KITE)))).toBe(isEmpty);
  });

  it('do not count the left side’s own label in a region', () => {
    const definition = quad({ conditions: [{ empty: ABCD }] });
    const labelled = made({
      ...definition,
      points: { ...definition.points, m: [0.5, 0.5] },
      left: { ...definition.left, points: [{ at: 'm', label: 'x' }] },
    });
    expect(
      [`${KITE}; x@2,1`, `${KITE}; x@2,1 x@3,1`].map((whole) => [...labelled.matches(shape(whole))].length),
    ).toEqual([1, 0]);
  });
});

describe('built points', () => {
  it.each([
    [{ along: AB, at: '1/4' }, '2,0'],
    [{ along: AB, at: 's' }, '12,0'],
    [
      {
        crossing: [
          ['a', 'c'],
          ['b', 'd'],
        ],
      },
      '24/11,16/11',
    ],
    [{ offset: 'c', by: [1, 's', -2] }, '7,11/2,-2'],
    [{ offset: 'a', by: ['1/2', '1/4'], axis: AB }, '4,2'],
    [{ offset: 'b', by: [0, 1], axis: ['b', 'a'] }, '8,-8'],
    [{ offset: 'b', by: [0, 1], axis: ['b', 'a'], towards: 'd' }, '8,8'],
    [{ along: ['q', 'c'], at: '1/2' }, '5,2'],
  ])('%j lands at %s', (construction, at) => {
    const building = made(
      quad({
        parameters: { s: { min: 0, max: 2 } },
        build: { p: construction, q: { along: AB, at: 0.5 } },
        right: { points: [{ at: 'p', label: 'p' }] },
      }),
    );
    expect(building.apply(shape(KITE), { points: AT_KITE, parameters: { s: 1.5 } }).shape.toJSON()).toEqual(
      json(`p@${at}`),
    );
  });

  it('that cannot be built leave no match', () => {
    const apex = made(quad({ points: AT_KITE, build: { p: { crossing: [AB, CD] } } }));
    expect([...apex.matches(shape(square(0, 0, 1)))]).toEqual([]);
    expect(apex.apply(shape(square(0, 0, 1)), { points: quad().points }).reason).toBe(
      'rule "quad": the point "p" cannot be built: its two lines do not cross',
    );
  });

  it('take parameters from their whole range in a derivation', () => {
    const marking = quad({
      parameters: { s: { min: '1/4', max: 1, step: '1/4' } },
      build: { p: { along: AB, at: 's' } },
    });
    const { events } = derive(Grammar.fromJSON({ initial: json(KITE), rules: [marking] }), { steps: 40, seed: 1 });
    expect(new Set(events.slice(2).map(({ op }) => op.parameters.s))).toEqual(new Set(['1/4', '1/2', '3/4', 1]));
  });
});

describe('a parametric rule under a class of matrices', () => {
  const PEAK = {
    name: 'peak',
    points: { a: [0, 0], b: [2, 0], top: [1, 1] },
    left: { lines: [{ from: 'a', to: 'b' }] },
    conditions: [{ length: AB, min: 4 }],
    right: {
      lines: [
        { from: 'a', to: 'top' },
        { from: 'top', to: [2, 0] },
      ],
    },
  };

  it('carries its other points along, and takes any member of the family', () => {
    const whole = shape('0,0 6,0; 0,5 3,5');
    const [match, ...others] = made(PEAK).matches(whole);
    expect([others, new Set(match.placements.map(({ points }) => String(points.top)))]).toEqual([
      [],
      new Set(['3,3', '3,-3']),
    ]);
    expect(made(PEAK).apply(whole, { points: { a: [1, 0], b: [5, 0], top: [3, -2] } }).shape.digest).toBe(
      shape('0,0 1,0 3,-2 5,0 6,0; 0,5 3,5').digest,
    );
  });

  it.each([
    ['similarity', { a: [0, 0], b: [6, 0], top: [3, 2] }, 'under a similarity'],
    ['similarity', { a: [0, 0], b: [0, 0], top: [0, 0] }, 'under a similarity'],
    ['affine', { a: [0, 0], b: [6, 0], top: [3, 0] }, 'under an affine map'],
    ['projective', { a: [0, 0], b: [6, 0], top: [6, 0] }, 'under a projection'],
  ])('refuses points that are not in its class: %#', (under, points, reason) => {
    expect(made({ ...PEAK, under }).apply(shape('0,0 6,0'), { points }).reason).toContain(reason);
  });
});

describe('a topological rule without names', () => {
  const applied = (
    right,
    points = [
      [0, 0],
      [0, 2],
      [8, 0],
      [6, 4],
    ],
  ) =>
    made(rule(square(0, 0, 4), right, { under: 'topology' }))
      .apply(shape(KITE), { points })
      .shape.toJSON();

  it.each([
    ['corners on corners', '0,0 4,4', '0,0 6,4'],
    ['a point of a side at its ratio', '1,0 4,2', '2,0 7,2'],
    ['a point beyond a side in line with it', 'a@6,0', 'a@12,0'],
    ['the middle at the mean of the corners', 'a@2,2', 'a@7/2,3/2'],
    ['a junction on its line', '0,0 4,4; 1,1 4,0', '0,0 6,4; 3/2,1 8,0'],
  ])('keeps %s', (_, right, result) => {
    expect(applied(right)).toEqual(shape(result).toJSON());
  });

  it('gives what an affine map would, where one fits', () => {
    const right = '1,1 3,1/2 5,7; a@-1,2';
    const skewed = made(rule(square(0, 0, 4), right, { under: 'topology' })).apply(shape('0,0 8,0 12,4 4,4 0,0'), {
      points: [
        [0, 0],
        [4, 4],
        [8, 0],
        [12, 4],
      ],
    });
    // prettier-ignore
    expect(skewed.shape.toJSON()).toEqual(shape(right).transform([[2, 1, 0], [0, 1, 0], [0, 0, 1]]).toJSON());
  });

  it('builds beside a lone line, and from a lone label', () => {
    const on = (left, right, whole, points) =>
      made(rule(left, right, { under: 'topology' })).apply(shape(whole), { points }).shape.digest;
    expect(
      on('0,0 2,0', 'a@1,1', '0,0 0,4', [
        [0, 0],
        [0, 4],
      ]),
    ).toBe(shape('a@-2,2').digest);
    expect(on('a@1,1', '1,1 2,3', 'a@5,5', [[5, 5]])).toBe(shape('5,5 6,7').digest);
    expect(on('', '1,1 2,3', '', [])).toBe(shape('1,1 2,3').digest);
  });
});

describe('an application', () => {
  const splitting = quad({
    convex: true,
    parameters: { s: { min: '1/3', max: '2/3', step: '1/6' } },
    conditions: [{ area: ABCD, min: 30 }],
  });
  const good = { points: AT_KITE, parameters: { s: '1/2' } };

  it.each([
    [{ parameters: { s: 0.9 } }, 'the parameter "s": 9/10 is out of the range from 1/3 to 2/3'],
    [{ parameters: { s: 0.4 } }, 'the parameter "s": 2/5 is not a whole number of steps of 1/6 from 1/3'],
    [{ parameters: {} }, 'the parameter "s" has no value'],
    [{ parameters: { s: 0.5, t: 1 } }, 'it has no parameter "t"'],
    [{ points: { ...AT_KITE, e: [0, 0] } }, 'the point "e" is not named in it'],
    [{ points: { a: [0, 0] } }, 'the point "d" has no place'],
    [{ points: [[0, 0]] }, 'it takes 4 points, not 1'],
    [{ points: { ...AT_KITE, c: [0, 0] } }, 'corners must stay apart'],
    [{ points: { ...AT_KITE, c: [4, 1] } }, 'lines that cross must go on crossing, so a corner cannot be straight'],
    [{ points: { ...AT_KITE, c: AT_KITE.d, d: AT_KITE.c } }, 'elements that do not touch must stay apart'],
    [{ points: { ...AT_KITE, c: [1, 1] } }, 'the figure must be convex'],
    [{ points: { ...AT_KITE, c: [6, 4, 1] } }, 'the figure must stay flat, with the same inside and outside'],
    [{ transform: move(0, 0) }, 'it is applied by "points", not by a "transform"'],
    [{}, 'the condition area(a, b, c, d) ≥ 30 does not hold'],
  ])('is rejected with the rule and the cause: %j', (change, reason) => {
    expect(made(splitting).apply(shape(KITE), { ...good, ...change })).toEqual({
      outcome: 'rejected',
      reason: `rule "quad": ${reason}`,
    });
  });
});

describe('a faulty rule', () => {
  const angle = (names, bounds) => ({ angle: [...names], ...bounds });

  it.each([
    [{ conditions: [{ length: AB, min: 3, max: 2 }] }, 'conditions[0]: it can never hold: min 3 is more than max 2'],
    [
      {
        conditions: [
          { length: AB, min: 3 },
          { length: ['b', 'a'], max: 2 },
        ],
      },
      'conditions[1]: length(b, a) ≤ 2 can never hold: it contradicts length(a, b) ≥ 3',
    ],
    [
      {
        conditions: [
          { area: ABCD, min: 1, not: true },
          { area: [...'cbad'], equals: 2 },
        ],
      },
      'it contradicts not area(a, b, c, d) ≥ 1',
    ],
    [{ conditions: [{ convex: ABCD }, { convex: ABCD, not: true }] }, 'it contradicts convex(a, b, c, d)'],
    [
      { conditions: [angle('abc', { min: 100 }), angle('bca', { min: 90 })] },
      'the angles of a triangle add up to 180 degrees',
    ],
    [
      { conditions: [{ parallel: [AB, BC] }] },
      'parallel(a–b, b–c) can never hold: the two lines meet on the left side',
    ],
    [
      { under: 'similarity', conditions: [angle('abc', { max: 80 })] },
      'it is false of the left side, and under similarity that stays so',
    ],
    [{ conditions: [angle('abc', { max: 200 })] }, 'conditions[0].max: an angle is from 0 to 180 degrees, not 200'],
    [{ conditions: [{ length: AB, max: -1 }] }, 'no length is negative'],
    [{ conditions: [{ length: AB }] }, 'length needs "min", "max" or both, or else "equals"'],
    [{ conditions: [{ length: ABCD, min: 1 }] }, 'conditions[0].length: expected two names of points'],
    [{ conditions: [{ length: ['a', 'a'], min: 1 }] }, 'a point is named twice'],
    [{ conditions: [{ size: AB }] }, 'conditions[0]: expected an object with just one of "length"'],
    [{ conditions: ['length(a, b) > 1'] }, 'conditions[0]: expected an object'],
    [{ conditions: [{ convex: ABCD, min: 1 }] }, 'unknown field "min"'],
    [{ conditions: [{ length: ['a', 'z'], min: 1 }] }, 'conditions[0]: the point "z" is not named'],
    [{ right: ring('abz') }, 'right.lines[1].to: the point "z" is not named'],
    [{ right: json('0,0 5,5') }, 'right.lines[0].to: the point (5, 5) is not named'],
    [{ right: ring('aa') }, 'right.lines[0]: the line has zero length'],
    [{ right: { line: [] } }, 'right: unknown field "line"'],
    [{ build: { p: { along: ['a', 'z'], at: 1 } } }, 'build.p: the point "z" is not named'],
    [{ build: { p: { along: AB, at: 'u' } } }, 'build.p.at: there is no parameter "u"'],
    [
      { build: { p: { along: ['a', 'q'], at: 1 }, q: { along: ['p', 'b'], at: 1 } } },
      'build.p: the point is built from itself',
    ],
    [{ build: { a: { along: BC, at: 1 } } }, 'build.a: "points" has this name already'],
    [{ build: { p: { crossing: [AB, CD] } } }, 'on the left side as it is drawn, the point "p" cannot be built'],
    [{ parameters: { s: { min: 2, max: 1 } } }, 'parameters.s: the range is empty'],
    [{ parameters: { s: { min: 0, max: 1, default: 2 } } }, 'parameters.s.default: 2 is out of the range from 0 to 1'],
    [{ parameters: { '1s': { min: 0, max: 1 } } }, '"1s" cannot be a name'],
    [
      {
        parameters: { s: { min: 0, max: 1 } },
        build: { p: { along: AB, at: 's' } },
        conditions: [{ length: ['p', 'c'], min: 1 }],
      },
      'the point "p" depends on a parameter',
    ],
    [
      { points: { ...quad().points, e: [5, 5] } },
      'points.e: under topology a named point must be a label, a corner or the end of a maximal line',
    ],
    [{ points: { ...quad().points, e: [0, 0] } }, '"a" and "e" are in one place'],
  ])('is refused with its name and the cause: %#', (change, message) => {
    expect(() => Rule.fromJSON(quad(change))).toThrow(message);
    expect(() => Rule.fromJSON(quad(change))).toThrow('(in rule "quad")');
  });
});
