import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { areaOf, Shape } from '../../../shared/index.js';

const CORPUS = process.env.ICERAY_CORPUS;
const pathOf = (...names) => join(CORPUS, 'polygons', ...names);
const read = (...names) => JSON.parse(readFileSync(pathOf(...names), 'utf8'));
const polygonsOf = ({ geometry: { type, coordinates } }) => (type === 'Polygon' ? [coordinates] : coordinates);

/** Each polygon is a plane, whose rings fill even-odd. */
const evenOdd = (feature) => Shape.fromJSON({ planes: polygonsOf(feature).map((rings) => ({ rings })) });

const OPERATIONS = {
  union: (shapes) => shapes.reduce((a, b) => a.sum(b), Shape.EMPTY),
  intersection: (shapes) => shapes.reduce((a, b) => a.product(b)),
  difference: (shapes) => shapes.reduce((a, b) => a.difference(b)),
  xor: (shapes) => shapes.reduce((a, b) => a.xor(b)),
};
const MARTINEZ = { ...OPERATIONS, diff: OPERATIONS.difference, diff_ba: ([a, b]) => b.difference(a) };

function* allCases() {
  for (const name of readdirSync(pathOf('polygon-clipping/end-to-end'))) {
    const folder = ['polygon-clipping/end-to-end', name];
    const operands = read(...folder, 'args.geojson').features;
    for (const file of readdirSync(pathOf(...folder)).filter((it) => it !== 'args.geojson')) {
      const stem = file.replace('.geojson', '');
      for (const operation of stem === 'all' ? Object.keys(OPERATIONS) : [stem])
        yield { name, operation, operands, record: read(...folder, file) };
    }
  }
  for (const file of readdirSync(pathOf('martinez/genericTestCases'))) {
    const [a, b, ...records] = read('martinez/genericTestCases', file).features;
    for (const record of records)
      yield { name: file, operation: record.properties.operation, operands: [a, b], record };
  }
  for (const operation of Object.keys(OPERATIONS)) {
    for (const file of readdirSync(pathOf('martinez/featureTypes/out', operation))) {
      const operands = [file.replace('ToClipping', ''), 'clippingPoly.geojson'].map((it) =>
        read('martinez/featureTypes', it),
      );
      yield { name: file, operation, operands, record: read('martinez/featureTypes/out', operation, file) };
    }
  }
}

/** The area in which two shapes differ, in units of what moving every edge by a double's last place would sweep. */
function disagreement(result, record, operands) {
  const rings = [...operands, record].flatMap(polygonsOf).flat();
  const size = Math.max(0, ...rings.flat(2).map(Math.abs));
  const length = rings
    .flatMap((ring) => ring.map(([x, y], i) => Math.hypot(x - ring.at(i - 1)[0], y - ring.at(i - 1)[1])))
    .reduce((a, b) => a + b, 0);
  const { value } = areaOf(result.xor(evenOdd(record)));
  return value && value / (length * size * Number.EPSILON);
}

/** Where a ring winds any number of times but none, from the windings of the triangles of a fan. */
function nonZero(ring) {
  const plane = (corners) => Shape.fromJSON({ planes: [{ rings: [corners] }] });
  let levels = new Map();
  for (let i = 2; i < ring.length; i++) {
    const [[ax, ay], [bx, by], [cx, cy]] = [ring[0], ring[i - 1], ring[i]];
    const [step, triangle] = [
      Math.sign((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)),
      plane([ring[0], ring[i - 1], ring[i]]),
    ];
    const moved = [...levels].flatMap(([winding, area]) => [
      [winding, area.difference(triangle)],
      [winding + step, area.product(triangle)],
    ]);
    moved.push([step, triangle.difference(OPERATIONS.union([...levels.values()]))]);
    levels = moved.reduce(
      (sofar, [winding, area]) => sofar.set(winding, area.sum(sofar.get(winding) ?? Shape.EMPTY)),
      new Map(),
    );
  }
  levels.delete(0);
  return OPERATIONS.union([...levels.values()]);
}

/** polygon-clipping fills each ring by the non-zero rule, and takes the later rings out of the first. */
const firstLessOthers = (feature) =>
  OPERATIONS.union(
    polygonsOf(feature).map((rings) =>
      OPERATIONS.difference([nonZero(rings[0] ?? []), ...rings.slice(1).map(nonZero)]),
    ),
  );

/** martinez fills all the rings of a multipolygon even-odd together, so that its overlapping polygons cancel. */
const allEvenOdd = (feature) => Shape.fromJSON({ planes: [{ rings: polygonsOf(feature).flat() }] });

/** The cases whose records assume another fill rule. They agree once their operands are read by that rule. */
const OTHER_RULES = {
  // A hole reaches outside its outer ring, or into another hole.
  'clean-poly-with-interior-ring-overlapping-exterior': firstLessOthers,
  'clean-poly-with-interior-ring-splitting-exterior': firstLessOthers,
  'clean-poly-with-interior-ring-touching-exterior': firstLessOthers,
  'clean-poly-with-interior-rings-overlapping': firstLessOthers,
  'coincident-with-invalid-segments': firstLessOthers,
  // The first ring has no area, and the second has.
  'rings-with-no-area': firstLessOthers,
  // A ring winds twice round some of its inside.
  'multipoly-with-self-crossing-rings': firstLessOthers,
  'non-zero-rule-not-even-odd': firstLessOthers,
  // The polygons of one operand overlap.
  'issue71.geojson': allEvenOdd,
  'issue96.geojson': allEvenOdd,
};

/**
 * This record is wrong: the operands' rings do not repeat their first position, and it has lost a corner of each. The
 * operands are an upright 30 by 484.40625 and a level 110.03125 by 19 that cross, which gives these areas.
 */
const WRONG = {
  name: 'issue76.geojson',
  union: 30 * 484.40625 + 110.03125 * 19 - 30 * 19,
  diff: 30 * 484.40625 - 30 * 19,
};

describe.skipIf(!CORPUS)('the polygon corpus (set ICERAY_CORPUS to run this)', () => {
  it('agrees with every record to within its rounding, but for those that are explained', () => {
    const cases = [...allCases()];
    const agrees = ({ operation, operands, record }, fill) =>
      disagreement(MARTINEZ[operation](operands.map(fill)), record, operands) <= 1;
    const off = cases.filter((it) => !agrees(it, evenOdd));
    expect(cases).toHaveLength(239);
    expect(new Set(off.map(({ name }) => name))).toEqual(new Set([...Object.keys(OTHER_RULES), WRONG.name]));
    for (const it of off) {
      if (it.name !== WRONG.name) expect(agrees(it, OTHER_RULES[it.name]), `${it.name}, ${it.operation}`).toBe(true);
      else expect(areaOf(MARTINEZ[it.operation](it.operands.map(evenOdd))).value).toBeCloseTo(WRONG[it.operation], 8);
    }
  });
});
