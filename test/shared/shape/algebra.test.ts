import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { Shape } from '../../../shared/index.js';
import { crowdedShape, longNumbers, mapPositions, seeded } from '../../support/arbitraries.js';
import { expectRing } from '../../support/laws.js';
import { shape } from '../../support/notation.js';
import { combine, figure, isPart, maximal, names } from '../../support/oracle.js';

const OPERATIONS = {
  sum: (a, b) => a || b,
  difference: (a, b) => a && !b,
  product: (a, b) => a && b,
  xor: (a, b) => a !== b,
};

const three = (one) => fc.tuple(one, one, one);
const onOneCarrier = crowdedShape({ size: 12 }).map(({ points, lines }) =>
  mapPositions({ points, lines: lines.filter(({ from, to }) => from[0] !== to[0]) }, ([x]) => [x, 2 * x + 1]),
);
const INPUTS = {
  'in the plane': three(crowdedShape()),
  'in space': three(crowdedShape({ size: 2, dimensions: 3 })),
  'on one carrier': three(onOneCarrier),
  'with 30-digit coordinates': fc
    .tuple(three(fc.oneof(crowdedShape({ maxLines: 6 }), onOneCarrier)), longNumbers)
    .map(([shapes, lengthen]) => shapes.map((one) => mapPositions(one, lengthen))),
};

describe.each(Object.entries(INPUTS))('shapes %s', (_, inputs) => {
  it('agree with the slow oracle', () => {
    fc.assert(
      fc.property(inputs, ([first, second]) => {
        const [a, b] = [first, second].map(Shape.fromJSON);
        for (const [operation, keep] of Object.entries(OPERATIONS)) {
          expect(names(figure(a[operation](b).toJSON()))).toEqual(names(combine(figure(first), figure(second), keep)));
        }
        expect(a.contains(b)).toBe(isPart(figure(second), maximal(figure(first))));
      }),
      { numRuns: 40 },
    );
  });

  it('form a Boolean ring, with one form and one digest for each value', () => {
    fc.assert(fc.property(inputs, (jsons) => expectRing(...jsons.map(Shape.fromJSON))));
  });
});

describe('a large shape', () => {
  const dashes = (count) =>
    Shape.fromJSON({
      lines: Array.from({ length: count }, (_, i) => ({ from: [3 * i, i % 2], to: [3 * i + 2, i % 2] })),
    });

  it('keeps every earlier version, and its digest follows each change whenever it is read', () => {
    const random = seeded(1);
    const versions = [dashes(1500)];
    const texts = [JSON.stringify(versions[0])];
    for (let step = 0; step < 300; step++) {
      const [x, y] = [random.below(4500), random.below(2)];
      const change = shape(`${x},${y} ${x + 1 + random.below(200)},${y}; a@${x % 5},${y},${step % 2}`);
      const next = random.pick(versions.slice(-3))[random.pick(['sum', 'difference', 'xor'])](change);
      versions.push(next);
      texts.push(JSON.stringify(next));
      if (random.below(9) === 0) expect(next.digest).toBe(Shape.fromJSON(next.toJSON()).digest);
    }
    expect(versions.map((version) => JSON.stringify(version))).toEqual(texts);
    for (let i = 1; i < versions.length; i += 7) {
      const [removed, added] = versions[i - 1].changesTo(versions[i]).map((some) => Shape.of(some));
      expect(versions[i - 1].difference(removed).sum(added).equals(versions[i])).toBe(true);
    }
  });

  it('shares all but one path of its tree with the shape that it was made from', () => {
    const nodes = (node) => [node, ...(node.children ?? []).flatMap(nodes)];
    const before = dashes(20_000);
    const after = before.difference(shape('601/2,0 301,0'));
    const old = new Set(nodes(before.lineSet.tree._root));
    expect(after.size).toBe(20_001);
    expect(old.size).toBeGreaterThan(700);
    expect(nodes(after.lineSet.tree._root).filter((node) => !old.has(node)).length).toBeLessThan(10);
  });
});

describe('the digest', () => {
  it('is what the docs say it is', () => {
    const hash = (text) => createHash('sha256').update(text).digest('hex');
    const total = ['point 2,1,0,2 é', 'line 0,0,0,1 12,1,6,3'].reduce((sum, key) => sum + BigInt(`0x${hash(key)}`), 0n);
    const expected = hash(`sha256-sum/1 ${(total % 2n ** 256n).toString(16).padStart(64, '0')}`);
    expect(shape('é@1,1/2; 4,1/3,2 0,0').digest).toBe(expected);
  });
});
