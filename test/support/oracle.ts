// The algebra done slowly and obviously, with fraction.js and none of the code under test.
import Fraction from 'fraction.js';

export function fraction(value) {
  if (value instanceof Fraction) return value;
  const [n, d = '1'] = String(value).split('/');
  return new Fraction(BigInt(n), BigInt(d));
}

export const vector = ([x, y, z = 0]) => [x, y, z].map(fraction);
export const minus = (a, b) => a.map((value, i) => value.sub(b[i]));
export const plus = (a, b) => a.map((value, i) => value.add(b[i]));
export const times = (a, k) => a.map((value) => value.mul(k));
export const dot = (a, b) => a.reduce((sum, value, i) => sum.add(value.mul(b[i])), fraction(0));
export const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3].mul(b[(i + 2) % 3]).sub(a[(i + 2) % 3].mul(b[(i + 1) % 3])));
export const isZero = (a) => a.every((value) => value.equals(0));
export const nameOf = (a) => a.map((value) => value.toFraction()).join();
export const unique = (items, key) => [...new Map(items.map((item) => [key(item), item])).values()];

export function figure({ points = [], lines = [] }) {
  return {
    points: points.map(({ at, label = '' }) => ({ at: vector(at), label })),
    lines: lines.map(({ from, to }) => [vector(from), vector(to)]),
  };
}

export const isOnCarrier = (p, [a, b]) => isZero(cross(minus(p, a), minus(b, a)));
export const isOn = (p, [a, b]) => isOnCarrier(p, [a, b]) && dot(minus(p, a), minus(p, b)).compare(0) <= 0;
const middle = ([a, b]) => times(plus(a, b), fraction('1/2'));

/** A line cut at each of the positions that lie on it. */
function cut([a, b], positions) {
  const along = (p) => dot(minus(p, a), minus(b, a));
  const stops = unique([a, b, ...positions.filter((p) => isOn(p, [a, b]))], nameOf).sort((p, q) =>
    along(p).compare(along(q)),
  );
  return stops.slice(1).map((stop, i) => [stops[i], stop]);
}

const coversPiece = (lines, piece) => lines.some((line) => isOnCarrier(piece[0], line) && isOn(middle(piece), line));
const lineName = (line) => line.map(nameOf).sort().join(' ');
const pointName = ({ at, label }) => `${label}@${nameOf(at)}`;

/** Joins pieces that continue one another, until none do. */
function join(pieces) {
  for (const a of pieces) {
    for (const b of pieces) {
      const ends = [...a, ...b];
      const free = ends.filter((end) => ends.filter((other) => nameOf(other) === nameOf(end)).length === 1);
      if (a !== b && free.length === 2 && b.every((end) => isOnCarrier(end, a))) {
        return join([free, ...pieces.filter((piece) => piece !== a && piece !== b)]);
      }
    }
  }
  return pieces;
}

/** The maximal elements of whatever `keep(inA, inB)` lets through. */
export function combine(a, b, keep) {
  const lines = [...a.lines, ...b.lines];
  const pieces = unique(
    lines.flatMap((line) => cut(line, lines.flat())),
    lineName,
  );
  const has = ({ points }, point) => points.some((other) => pointName(other) === pointName(point));
  return {
    points: unique([...a.points, ...b.points], pointName).filter((point) => keep(has(a, point), has(b, point))),
    lines: join(pieces.filter((piece) => keep(coversPiece(a.lines, piece), coversPiece(b.lines, piece)))),
  };
}

export const maximal = (a) => combine(a, figure({}), (inA) => inA);

/** `whole` must be maximal. */
export function isPart(part, whole) {
  return (
    part.points.every((point) => whole.points.some((other) => pointName(other) === pointName(point))) &&
    part.lines.every(([a, b]) => whole.lines.some((line) => isOn(a, line) && isOn(b, line)))
  );
}

/** Equal for equal lists of elements, in any order and direction. */
export const names = ({ points, lines }) => [...points.map(pointName), ...lines.map(lineName)].sort();
