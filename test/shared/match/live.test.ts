import { describe, expect, it } from 'vitest';
import { findMatches, Rule, SearchLimitError, Shape, trackMatches } from '../../../shared/index.js';
import { seeded } from '../../support/arbitraries.js';
import { grid, json, polygon, shape, square } from '../../support/notation.js';

const summary = ({ subshape, placements }) => JSON.stringify([subshape, placements]);

const EMPTY_CELL = {
  under: 'topology',
  points: { a: [0, 0], b: [1, 0], c: [1, 1], d: [0, 1] },
  left: json(square(0, 0, 1)),
  conditions: [{ empty: ['a', 'b', 'c', 'd'] }, { length: ['a', 'b'], min: 1 }],
};
const BUSY_NEIGHBOUR = {
  points: { ...EMPTY_CELL.points, e: [2, 0], f: [2, 1] },
  left: EMPTY_CELL.left,
  conditions: [{ empty: ['b', 'e', 'f', 'c'], not: true }],
};

describe('matches that are kept up to date', () => {
  it.each([
    ...['translation', 'isometry', 'similarity', 'affine', 'projective', 'topology'].map((under) => [
      `a square under ${under}`,
      { left: json(square(0, 0, 1)), under },
    ]),
    ['a line with a label beside it', { left: json('0,0 2,0; a@1,1') }],
    ['two labels', { left: json('a@0,0 b@1,0') }],
    ['strokes that do not meet', { left: json('1,0 2,0; 0,1 0,2; 2,1 1,2') }],
    ['a line', { left: json('0,0 1,0') }],
    ['a corner', { left: json('0,1 0,0 2,0') }],
    ['a corner under affine', { left: json('0,1 0,0 2,0'), under: 'affine' }],
    ['two parallel lines', { left: json('0,0 1,0; 0,1 1,1'), under: 'isometry' }],
    ['any corner', { left: json('0,1 0,0 2,0'), under: 'topology' }],
    ['any gap in a line', { left: json('0,0 1,0; 2,0 3,0; a@0,0'), under: 'topology' }],
    ['any convex pentagon', { left: json(polygon(5)), under: 'topology', convex: true }],
    ['any parallelogram', { left: json(square(0, 0, 1)), under: 'topology', crossings: 'all' }],
    ['any triangle around a label', { left: json('0,0 4,0 0,4 0,0; a@1,1'), under: 'topology' }],
    ['any empty quadrilateral', EMPTY_CELL],
    ['a square beside something', BUSY_NEIGHBOUR],
    ['nothing', { right: json('a@0,0') }],
  ])('equal a fresh search: %s', (name, definition) => {
    const random = seeded(name.length);
    const rule = Rule.fromJSON(definition);
    let current = shape(`${grid(3)}; 0,3 3,0; a@1,1 a@0,0 b@2,0 a@1/2,1/2`);
    const live = rule.track(current);
    const mirror = new Set(live);
    let changed = 0;
    for (let step = 0; step < 25; step++) {
      const [x, y, [dx, dy], length] = [
        random.below(4),
        random.below(4),
        random.pick([
          [1, 0],
          [0, 1],
          [1, 1],
          [1, -1],
        ]),
        1 + random.below(2),
      ];
      const change = shape(
        random.below(5) > 0
          ? `${x},${y} ${x + dx * length},${y + dy * length}`
          : `${random.pick(['a', 'b'])}@${x},${y}`,
      );
      current = current[random.pick(['sum', 'difference', 'xor'])](change);
      const { removed, added } = live.update(current);
      for (const match of removed) expect(mirror.delete(match)).toBe(true);
      for (const match of added) mirror.add(match);
      changed += removed.length + added.length;
      const fresh = [...rule.matches(Shape.fromJSON(current.toJSON()))].map(summary).sort();
      expect([...live].map(summary).sort()).toEqual(fresh);
      expect([...mirror].map(summary).sort()).toEqual(fresh);
    }
    expect(changed).toBeGreaterThan(0);
  });

  it('are worked out again only near the edit', () => {
    const many = shape(
      Array.from({ length: 3000 }, (_, i) => square(3 * (i % 60), 3 * Math.floor(i / 60), 1 + (i % 7) / 8)).join(';'),
    );
    const steps = [];
    const live = trackMatches(shape(square(0, 0, 1)), many, { onProgress: (count) => steps.push(count) });
    const [before, size] = [new Set(live), live.size];
    expect(steps.length).toBeGreaterThan(10);
    steps.length = 0;
    const { removed, added } = live.update(many.difference(shape('0,0 1/2,0')).sum(shape(square(-5, -5, 2))));
    expect([removed, added].map((some) => some.map(({ subshape }) => subshape.digest))).toEqual(
      [square(0, 0, 1), square(-5, -5, 2)].map((it) => [shape(it).digest]),
    );
    expect([steps, [...live].filter((match) => before.has(match)).length]).toEqual([[], size - 1]);
  });

  it('are not shown after an update that was cut short, and come back with the next', () => {
    const live = trackMatches(shape(square(0, 0, 1)), shape(grid(2)), { maxSteps: 2000 });
    expect(() => live.update(shape(grid(30)))).toThrow(SearchLimitError);
    expect(() => live.size).toThrow('the last update was cut short');
    live.update(shape(grid(3)));
    expect(live.size).toBe(14);
  });
});

describe('a search', () => {
  const [SQUARE, GRID] = [shape(square(0, 0, 1)), shape(grid(20))];

  it('with a limit gives the first matches, and says whether they are all', () => {
    const all = findMatches(SQUARE, shape(grid(3)));
    expect(all.complete).toBe(false);
    const digests = [...all].map(({ subshape }) => subshape.digest);
    for (const limit of [0, 13, 14, 15]) {
      const search = findMatches(SQUARE, shape(grid(3)), { limit });
      expect([[...search].map(({ subshape }) => subshape.digest), search.complete]).toEqual([
        digests.slice(0, limit),
        limit >= 14,
      ]);
    }
  });

  it('with a region gives the matches that lie wholly in it', () => {
    const inside = (region, part = SQUARE) => [...findMatches(part, GRID, { region })].length;
    expect(inside({ min: [5, 5], max: [8, '17/2'] })).toBe(14);
    expect(inside({ min: [5, 5], max: [6, 6] }, shape('0,0 1,0'))).toBe(4);
    expect(inside({ min: [5, 5, 1], max: [8, 8, 2] })).toBe(0);
    expect(() => inside({ min: [5, 5], max: [4, 9] })).toThrow('region: min lies beyond max');
  });

  it.each(['similarity', 'topology'])(
    'under %s throws past its limit of steps, so that no count passes for whole',
    (under) => {
      expect(() => [...findMatches(SQUARE, GRID, { under, maxSteps: 500 })]).toThrow(
        'the search is not complete: it is past its limit of 500 steps',
      );
    },
  );

  it('can be cancelled between matches, and while it finds none', () => {
    const between = new AbortController();
    const search = findMatches(SQUARE, GRID, { signal: between.signal });
    search.next();
    between.abort(new Error('enough'));
    expect(() => search.next()).toThrow('enough');
    const during = new AbortController();
    const fruitless = findMatches(shape(polygon(5)), GRID, {
      under: 'topology',
      signal: during.signal,
      onProgress: (steps) => steps > 5000 && during.abort(new Error('too slow')),
    });
    expect(() => fruitless.next()).toThrow('too slow');
  });

  it.each([
    ['0,0 1,0', 'translation', 1],
    ['0,0 1,0', 'similarity', 2],
    ['0,0 1,0', 'affine', 4],
    ['0,1 0,0 1,0', 'similarity', 1],
    ['a@0,0', 'isometry', 1],
    ['a@0,0', 'similarity', 2],
    [polygon(3), 'projective', 2],
    ['0,1 0,0 1,0', 'topology', 2],
    ['', 'similarity', 4],
    [polygon(4), 'projective', 0],
  ])('reports the freedom of %j under %s', (part, under, freedom) => {
    expect(findMatches(shape(part), GRID, { under })).toMatchObject({ freedom, indeterminate: freedom > 0 });
  });
});
