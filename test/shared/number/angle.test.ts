import fc from 'fast-check';
import { expect, it } from 'vitest';
import { angleComparer } from '../../../shared/number/angle.js';
import { parseNumber } from '../../../shared/number/parse.js';
import { Ratio } from '../../../shared/number/ratio.js';

it('compares angles as floating point does, wherever that can tell', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 1800 }),
      fc.integer({ min: -50, max: 50 }),
      fc.integer({ min: 1, max: 50 }),
      (tenths, x, y) => {
        const gap = (Math.atan2(y, x) * 180) / Math.PI - tenths / 10;
        expect(angleComparer(Ratio.of(tenths, 10))(Ratio.of(x * Math.abs(x), x * x + y * y))).toBe(
          Math.abs(gap) < 1e-9 ? 0 : Math.sign(gap),
        );
      },
    ),
    { numRuns: 500 },
  );
});

it('tells angles apart that differ in the fortieth digit', () => {
  // cos² 36° is (3 + √5) / 8.
  const compare = angleComparer(Ratio.of(36));
  const withRoot = (digits) => parseNumber(digits).add(Ratio.of(3)).div(Ratio.of(8));
  expect(compare(withRoot('2.2360679774997896964091736687312762354406'))).toBe(1);
  expect(compare(withRoot('2.2360679774997896964091736687312762354407'))).toBe(-1);
});
