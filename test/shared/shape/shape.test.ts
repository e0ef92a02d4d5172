import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { InputError, Shape } from '../../../shared/index.js';
import { boxFaces, json, shape, square } from '../../support/notation.js';

describe('canonical JSON', () => {
  it.each([
    ['merges lines that touch or overlap', '2,0 1,0; 0,0 1,0; 3/2,0 3,0', '0,0 3,0'],
    ['keeps a gap of one in a trillion', '0,0 1,0; 1.000000000001,0 2,0', '0,0 1,0; 1000000000001/1000000000000,0 2,0'],
    ['keeps two labels at one position', 'b@1,1 a@1,1 a@1,1', 'a@1,1 b@1,1'],
    ['leaves z out of a flat shape', '0,0,0 0.5,1,0', '0,0 1/2,1'],
    ['writes z everywhere once anything has one', '0,0 1,0; a@0,0,1', 'a@0,0,1; 0,0,0 1,0,0'],
    [
      'orders by carrier, and then along it',
      '2,0 3,0; 0,1 1,1; 0,0 1,0; 5,0 5,1',
      '5,0 5,1; 0,0 1,0; 2,0 3,0; 0,1 1,1',
    ],
    ['leaves empty lists out', '', ''],
  ])('%s', (_, input, output) => {
    expect(JSON.stringify(shape(input))).toBe(JSON.stringify(json(output)));
  });

  it('leaves z out again when the last raised element goes', () => {
    expect(shape('0,0 1,0; a@0,0,1').difference(shape('a@0,0,1')).toJSON()).toEqual(json('0,0 1,0'));
  });

  it('leaves defaults out', () => {
    expect(Shape.fromJSON({ points: [{ at: [1, 2], label: '', weight: '2/2' }], planes: [] }).toJSON()).toEqual({
      points: [{ at: [1, 2] }],
    });
  });
});

describe('a shape', () => {
  it('takes and gives fraction.js values', () => {
    const third = new Fraction(1n, 3n);
    const made = Shape.fromJSON({
      points: [{ at: [third, 0], label: 'a' }],
      lines: [{ from: [0, 0], to: [1, third] }],
    });
    const [[point], [line]] = [made.points(), made.lines()];
    expect(point.at[0]).toBeInstanceOf(Fraction);
    expect([...point.at, ...line.to].map((value) => value.toFraction())).toEqual(['1/3', '0', '0', '1', '1/3', '0']);
  });

  it('is not changed by changes to its JSON', () => {
    const input = json('0,0 1,0');
    const made = Shape.fromJSON(input);
    input.lines[0].to[0] = 5;
    made.toJSON().lines[0].to[0] = 6;
    expect(made.toJSON()).toEqual(json('0,0 1,0'));
  });

  it.each([
    [json('0,0 1,0; 0,0 1/0,1'), 'lines[1].to[0]: "1/0" has a zero denominator'],
    [json('1,2 2/2,2.0'), 'lines[0]: the line has zero length: both ends are at (1, 2)'],
    [{ line: [] }, 'unknown field "line"'],
    [{ lines: [{ from: [0, 0] }] }, 'lines[0].to: expected a list, found nothing'],
    [{ points: [{ at: [1] }] }, 'points[0].at: a position is [x, y] or [x, y, z], and this one has length 1'],
    [{ points: [{ at: [1, 1], label: 4 }] }, 'points[0].label: expected text, found 4'],
    [{ points: [{ at: [1, 1], label: '\ud800' }] }, 'points[0].label: the text holds half of a Unicode surrogate pair'],
    [json('a@1,1 *0'), 'points[0].weight: a weight must be more than zero, not 0'],
    [json('plane 0,0 1,0 1,1/0'), 'planes[0].rings[0][2][1]: "1/0" has a zero denominator'],
    [
      json('plane 0,0 1,0 0,1; plane 0,0 2,0 2,2 0,2,1'),
      'planes[1].rings[0][3]: the ring is not flat: (0, 2, 1) is off the plane through (0, 0), (2, 0) and (2, 2)',
    ],
    [json('plane 0,0 9,0 0,9 | 1,1,1 2,1,1 1,2,1'), 'planes[0].rings[1][0]: the ring is not flat'],
    [
      { solids: [{ faces: json('plane 0,0 2,0 2,2 0,2,1').planes }] },
      'solids[0].faces[0].rings[0][3]: the ring is not flat',
    ],
    [
      { solids: [{ faces: boxFaces([0, 0, 0], [1, 1, 1]).slice(1) }] },
      'solids[0].faces[1]: the solid is not closed: the edge from (0, 0) to (0, 0, 1) has no face to pair with',
    ],
    [[], 'expected an object, found a list'],
  ])('names the cause and the place of fault %#', (input, message) => {
    expect(() => Shape.fromJSON(input)).toThrow(InputError);
    expect(() => Shape.fromJSON(input)).toThrow(message);
  });
});

// prettier-ignore
describe('transforming', () => {
  it.each([
    ['turns and scales', '0,0 1,0; a@1,1', [[1, -1, 0], [1, 1, '1/2'], [0, 0, 1]], '0,1/2 1,3/2; a@0,5/2'],
    ['takes any multiple of a matrix', '0,0 1,0', [[-2, 0, -2], [0, -2, 0], [0, 0, -2]], '1,0 2,0'],
    ['leaves z alone under a 3 by 3', '1,1,3 2,1,4', [[2, 0, 0], [0, 2, 0], [0, 0, 4]], '1/2,1/2,3 1,1/2,4'],
    ['projects, and leaves z alone', '0,1,5 1,1,5', [[1, 0, 0], [0, 1, 0], [1, 0, 1]], '0,1,5 1/2,1/2,5'],
    ['stands a shape up', '0,0 1,2', [[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]], '0,0,0 1,0,2'],
  ])('%s', (_, input, matrix, output) => {
    expect(shape(input).transform(matrix).toJSON()).toEqual(shape(output).toJSON());
  });

  it.each([
    [[[1, 2, 0], [2, 4, 0], [0, 0, 1]], 'the matrix is singular'],
    [[[1, 0, 0, 0], [0, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], 'the matrix is singular'],
    [[[1, 0, 0], [0, 1, 0], [1, 0, -1]], 'sends the line from (0, 0) to (2, 0) through infinity'],
    [[[1, 0], [0, 1]], 'a matrix has 3 rows of 3 numbers, or 4 rows of 4'],
    [[[1, 0, 0], [0, 1, '3/0'], [0, 0, 1]], '[1][2]: "3/0" has a zero denominator'],
  ])('refuses bad matrix %#', (matrix, message) => {
    expect(() => shape(square(0, 0, 2)).transform(matrix)).toThrow(message);
  });
});
