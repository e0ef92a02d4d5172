import { findMatches, Shape, trackMatches } from 'iceray';
import { compare, duration, seeded } from './measure.js';

const ring = (corners) => corners.map((from, i) => ({ from, to: corners[(i + 1) % corners.length] }));
const squareAt = ([x, y], [u, v]) =>
  ring([
    [x, y],
    [x + u, y + v],
    [x + u - v, y + v + u],
    [x - v, y + u],
  ]);
const SQUARE = { lines: squareAt([0, 0], [1, 0]) };
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const grid = (n) => ({
  lines: upTo(n + 1).flatMap((i) => [
    { from: [0, i], to: [n, i] },
    { from: [i, 0], to: [i, n] },
  ]),
});

function expectCount(found, expected) {
  if (found !== expected) throw new Error(`found ${found}, not ${expected}`);
}

/** A search of a shape that has not been searched before. Reading the shape is not timed; compiling the part is. */
const searching = (part, json, expected, options) => () => {
  const shape = Shape.fromJSON(json);
  return () => {
    let found = 0;
    for (const match of findMatches(Shape.fromJSON(part), shape, options)) found += Number(match !== undefined);
    expectCount(found, expected);
  };
};

/** Takes the square's first side to every ordered pair of crossings, both ways round, with the library's own algebra. */
const tryingEveryPair = (n, expected) => () => {
  const [part, shape] = [SQUARE, grid(n)].map(Shape.fromJSON);
  const crossings = upTo(n + 1).flatMap((x) => upTo(n + 1).map((y) => [x, y]));
  return () => {
    const found = new Set();
    for (const [x, y] of crossings) {
      for (const [u, v] of crossings.map((other) => [other[0] - x, other[1] - y]).filter(([u, v]) => u || v)) {
        for (const side of [1, -1]) {
          const image = part.transform([
            [u, -v * side, x],
            [v, u * side, y],
            [0, 0, 1],
          ]);
          if (shape.contains(image)) found.add(image.digest);
        }
      }
    }
    expectCount(found.size, expected);
  };
};

export function* pairs() {
  const [slow, fast] = compare([tryingEveryPair(20, 2870), searching(SQUARE, grid(20), 2870)], 5);
  yield {
    what: 'the 2,870 squares of a 20 by 20 grid: trying every pair of crossings, over the search',
    value: slow / fast,
    unit: '×',
    atLeast: 100,
    detail: `${duration(slow)} and ${duration(fast)}`,
  };
}

export function* grids() {
  const times = compare([searching(SQUARE, grid(20), 2870), searching(SQUARE, grid(60), 73_810)]);
  const [small, large] = [times[0] / 2870, times[1] / 73_810];
  yield {
    what: 'a match in a 60 by 60 grid, over one in a 20 by 20 grid',
    value: large / small,
    unit: '×',
    atMost: 2,
    detail: `${duration(large)} and ${duration(small)}`,
  };
}

/** Lines up to 200 long in all directions, and one square for each 50 of them. `side` is that of the sheet. */
function scattered(count, side = Math.round(Math.sqrt(count) * 100)) {
  const below = seeded(count);
  const at = () => [below(side), below(side)];
  const lines = upTo(count).map(() => {
    const from = at();
    return { from, to: [from[0] + 1 + below(140), from[1] + below(280) - 140] };
  });
  const squares = upTo(count / 50).map(() => squareAt(at(), [20 + below(80), below(60)]));
  return { lines: [...lines, ...squares.flat()], squares };
}

export function* scatter() {
  for (const [name, side] of [['at the same density'], ['on the same sheet', 4500]]) {
    const [small, large] = compare(
      [2000, 20_000].map((count) => searching(SQUARE, { lines: scattered(count, side).lines }, count / 50)),
    );
    yield {
      what: `20,000 scattered lines with 400 squares, over 2,000 with 40; ${name}`,
      value: large / small,
      unit: '×',
      atMost: 15,
      detail: `${duration(large)} and ${duration(small)}`,
    };
  }
}

export function* quadrilaterals() {
  const { lines } = scattered(20_000);
  const count = [...findMatches(Shape.fromJSON(SQUARE), Shape.fromJSON({ lines }), { under: 'topology' })].length;
  const [squares, any] = compare([
    searching(SQUARE, { lines }, 400),
    searching(SQUARE, { lines }, count, { under: 'topology' }),
  ]);
  yield {
    what: `any quadrilateral (${count}) among 20,000 scattered lines, over the squares alone`,
    value: any / squares,
    unit: '×',
    detail: `${duration(any)} and ${duration(squares)}`,
  };
}

const EDITS = 400;

/** Each edit erases a side or the label of a square, or puts it back, so that each takes away a match or brings one. */
function tracking(count, part, under) {
  const { lines, squares } = scattered(count);
  const middle = ([{ from: a }, , { from: c }]) => ({ at: [`${a[0] + c[0]}/2`, `${a[1] + c[1]}/2`], label: 'a' });
  const start = Shape.fromJSON({ lines, points: part.points ? squares.map(middle) : [] });
  const live = trackMatches(Shape.fromJSON(part), start, { under });
  const below = seeded(1);
  const shapes = upTo(EDITS / 2).flatMap((i) => {
    const square = squares[below(squares.length)];
    return [
      start.difference(
        Shape.fromJSON(part.points && i % 2 ? { points: [middle(square)] } : { lines: [square[below(4)]] }),
      ),
      start,
    ];
  });
  return () => () => {
    const changes = shapes.map((shape) => live.update(shape));
    expectCount(changes.filter(({ added, removed }) => added.length + removed.length > 0).length, EDITS);
  };
}

export function* update() {
  const labelled = { ...SQUARE, points: [{ at: ['1/2', '1/2'], label: 'a' }] };
  for (const [name, part, under] of [
    ['a square', SQUARE, 'similarity'],
    ['a labelled square', labelled, 'similarity'],
    ['any quadrilateral', SQUARE, 'topology'],
  ]) {
    const [small, large] = compare([1000, 100_000].map((count) => tracking(count, part, under))).map(
      (time) => time / EDITS,
    );
    yield {
      what: `updating after an edit among 100,000 lines, over the same among 1,000; ${name}`,
      value: large / small,
      unit: '×',
      atMost: 3,
      detail: `${duration(large)} and ${duration(small)}`,
    };
  }
}
