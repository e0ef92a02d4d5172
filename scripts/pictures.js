// Draws the pictures in docs/pictures/ with the built library: `npm run pictures`.
import { asShape, derive, findMatches, formatFile, Grammar, Rule, Shape } from 'iceray';
import { readFileSync, writeFileSync } from 'node:fs';

/** From paths such as `'0,0 4,0 4,4'`. */
function drawn(...paths) {
  const runs = paths.map((path) => path.split(' ').map((at) => at.split(',')));
  return Shape.fromJSON({ lines: runs.flatMap((run) => run.slice(1).map((to, i) => ({ from: run[i], to }))) });
}

/** One cell for each pair of a shape and its backdrop. */
function sheet(name, cells, pitch, columns = cells.length) {
  // prettier-ignore
  const moved = (shape, i) => shape.transform([[1, 0, pitch * (i % columns)], [0, 1, -pitch * Math.floor(i / columns)], [0, 0, 1]]);
  const [front, backdrop] = [0, 1].map((layer) =>
    cells.reduce((sum, cell, i) => sum.sum(moved(cell[layer] ?? Shape.EMPTY, i)), Shape.EMPTY),
  );
  writeFileSync(`docs/pictures/${name}.svg`, formatFile('.svg', front, { backdrop }).text);
}

const found = (part, whole, options) => [...findMatches(part, whole, options)].map(({ subshape }) => subshape);
const over = (whole, shapes) => shapes.map((shape) => [shape, whole]);

// For each class, a match of the square that the class before it does not allow.
const square = drawn('0,0 5,0 5,5 0,5 0,0');
const figures = [
  '1,1 6,1 6,6 1,6 1,1',
  '3,0 7,3 4,7 0,4 3,0',
  '3,2 5,3 4,5 2,4 3,2',
  '0,2 5,1 7,5 2,6 0,2',
  '0,1 7,0 5,6 2,5 0,1',
  '0,0 7,1 3,3 2,7 0,0',
];
const classes = ['translation', 'isometry', 'similarity', 'affine', 'projective', 'topology'];
sheet(
  'classes',
  classes.map((under, i) => found(square, drawn(figures[i]), { under })),
  10,
);

const star = drawn('0,0 4,0 5,3 2,5 -1,3 0,0', '0,0 5,3 -1,3 4,0 2,5 0,0');
sheet('quadrilaterals', over(star, found(square, star, { under: 'topology' })), 7, 9);

const tee = drawn('0,0 6,0', '2,0 2,3', '4,-1 4,2');
sheet('family', over(tee, found(drawn('0,0 1,0'), tee)), 8, 5);

const grid = drawn(...[0, 2, 3, 6].flatMap((at) => [`0,${at} 6,${at}`, `${at},0 ${at},6`]));
const longCell = Rule.fromJSON({
  under: 'topology',
  points: { a: [0, 0], b: [5, 0], c: [5, 5], d: [0, 5] },
  left: square.toJSON(),
  conditions: [
    { empty: ['a', 'b', 'c', 'd'] },
    {
      ratio: [
        ['a', 'b'],
        ['b', 'c'],
      ],
      min: '3/2',
    },
  ],
});
sheet(
  'conditions',
  over(
    grid,
    [...longCell.matches(grid)].map(({ subshape }) => subshape),
  ),
  8,
);

const iceRay = JSON.parse(readFileSync('examples/ice-ray.json', 'utf8'));
const pane = Grammar.fromJSON({ ...iceRay, initial: drawn('0,0 20,0 20,28 0,28 0,0').toJSON() });
sheet(
  'ice-ray',
  [1, 2, 3].map((seed) => [asShape(derive(pane, { steps: 1000, seed }))]),
  23,
);
