import { expect } from 'vitest';
import { Shape } from '../../shared/index.js';

export function expectSame(a, b) {
  expect(JSON.stringify(a)).toBe(JSON.stringify(b));
  expect(a.digest).toBe(b.digest);
  expect(a.equals(b)).toBe(true);
}

/** The laws that hold whatever the weights are. */
export function expectLattice(a, b, c) {
  expectSame(a.sum(b), b.sum(a));
  expectSame(a.product(b), b.product(a));
  expectSame(a.sum(b).sum(c), a.sum(b.sum(c)));
  expectSame(a.product(b).product(c), a.product(b.product(c)));
  expectSame(a.product(a.sum(b)), a);
  expectSame(a.sum(a.product(b)), a);
  expectSame(a.product(b.sum(c)), a.product(b).sum(a.product(c)));
  expectSame(Shape.fromJSON(a.xor(c).toJSON()), c.xor(a));
  expect(a.sum(b).contains(a) && a.contains(a.product(b))).toBe(true);
  expect([a.digest === b.digest, a.contains(b) && b.contains(a)]).toEqual([a.equals(b), a.equals(b)]);
}

/** The laws that hold where all weights are equal. */
export function expectRing(a, b, c) {
  expectLattice(a, b, c);
  expectSame(a.xor(b).xor(c), a.xor(b.xor(c)));
  expectSame(a.xor(a), Shape.EMPTY);
  expectSame(a.xor(Shape.EMPTY), a);
  expectSame(a.product(b.xor(c)), a.product(b).xor(a.product(c)));
  expectSame(a.sum(b), a.xor(b).xor(a.product(b)));
  expectSame(a.difference(b), a.xor(a.product(b)));
}

/** What each operation makes of the weights at one position, where 0 is nothing there. */
export const BY_POSITION = {
  sum: Math.max,
  product: Math.min,
  difference: (a, b) => (b >= a ? 0 : a),
  xor: (a, b) => (a === b ? 0 : Math.max(a, b)),
};
