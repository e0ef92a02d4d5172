import { difference, FillRule } from 'clipper2-ts';
import { Shape } from 'iceray';
import Module from 'manifold-3d';
import polygonClipping from 'polygon-clipping';
import { compare, duration, retainedBy, seeded } from './measure.js';

const wasm = await Module();
wasm.setup();

const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const float = (value) => (typeof value === 'number' ? value : value.split('/').reduce((n, d) => n / d));
const ringArea = (ring) =>
  ring.reduce(
    (sum, at, i) => sum + float(ring.at(i - 1)[0]) * float(at[1]) - float(at[0]) * float(ring.at(i - 1)[1]),
    0,
  ) / 2;
const areaOf = (rings) => rings.reduce((sum, ring) => sum + ringArea(ring), 0);
const planeArea = ({ planes }) => areaOf(planes.flatMap(({ rings }) => rings));

function solidVolume({ solids }) {
  const cone = (a, b, c) =>
    [0, 1, 2].reduce((sum, i) => sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0) /
    6;
  const rings = solids.flatMap(({ faces }) =>
    faces.flatMap((face) => face.rings.map((ring) => ring.map((at) => at.map(float)))),
  );
  return rings.reduce((sum, ring) => ring.reduce((part, at, i) => part + cone(ring[0], ring.at(i - 1), at), sum), 0);
}

/** Times both from plain data to plain data, after checking that they agree on a measure of the result. */
function versus(what, atMost, [ours, measureOurs], [theirs, measureTheirs], rounds) {
  const [a, b] = [measureOurs(ours()), measureTheirs(theirs())];
  if (!(Math.abs(a - b) < 1e-4 * Math.abs(b))) throw new Error(`${what}: the results differ: ${a} and ${b}`);
  const [own, peer] = compare([() => ours, () => theirs], rounds);
  return { what, value: own / peer, unit: '×', atMost, detail: `${duration(own)} and ${duration(peer)}` };
}

/** `depth` is the share of the radius that the points take. `write` says how many digits a coordinate keeps. */
function star(vertices, depth, [x, y], write) {
  return upTo(vertices).map((i) => {
    const [radius, angle] = [1000 * (i % 2 ? 1 - depth : 1), (2 * Math.PI * (i + 0.3)) / vertices];
    return [write(x + radius * Math.cos(angle)), write(y + radius * Math.sin(angle))];
  });
}

const asPlanes = (rings) => ({ planes: rings.map((ring) => ({ rings: [ring] })) });
const sumOfPlanes = (rings) => () => Shape.fromJSON(asPlanes(rings)).toJSON();
const theirUnion = (rings) => [
  () => polygonClipping.union(...rings.map((ring) => [ring])),
  (polygons) => areaOf(polygons.flat()),
];
const threePlaces = (value) => Number(value.toFixed(3));

export function* stars() {
  for (const [name, depth, write] of [
    ['short points, three decimals', 0.05, threePlaces],
    ['long points, three decimals', 0.3, threePlaces],
    ['short points, 17 digits', 0.05, Number],
  ]) {
    const rings = [
      [0, 0],
      [700, 130],
    ].map((centre) => star(2000, depth, centre, write));
    const ours = () =>
      rings
        .map((ring) => Shape.fromJSON(asPlanes([ring])))
        .reduce((a, b) => a.sum(b))
        .toJSON();
    yield versus(
      `the sum of two stars of 2,000 vertices, over polygon-clipping; ${name}`,
      1,
      [ours, planeArea],
      theirUnion(rings),
      5,
    );
  }
}

const rectangle = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** They cover the sheet about `cover` times over. */
function scatteredRectangles(count, cover) {
  const below = seeded(count);
  const side = Math.round(Math.sqrt(count / cover) * 600);
  return upTo(count).map(() => rectangle(below(side), below(side), 200 + below(800), 200 + below(800)));
}

export function* rectangles() {
  for (const cover of [1, 5]) {
    const rings = scatteredRectangles(1000, cover);
    yield versus(
      `the sum of 1,000 rectangles, ${cover} deep, over polygon-clipping`,
      1,
      [sumOfPlanes(rings), planeArea],
      theirUnion(rings),
    );
  }
}

function cutting(count) {
  const below = seeded(count);
  const side = Math.round(Math.sqrt(count) * 300);
  const cuts = upTo(count).map((i) =>
    rectangle(below(side), below(side), 20 + below(80), 20 + below(80)).slice(0, 3 + (i % 2)),
  );
  const sheet = rectangle(0, 0, side, side);
  const ours = () =>
    cuts
      .reduce((shape, cut) => shape.difference(Shape.fromJSON(asPlanes([cut]))), Shape.fromJSON(asPlanes([sheet])))
      .toJSON();
  return { sheet, cuts, ours };
}

export function* cuts() {
  const { sheet, cuts, ours } = cutting(1000);
  const path = (ring) => ring.map(([x, y]) => ({ x, y }));
  const theirs = () =>
    cuts
      .reduce((paths, cut) => difference(paths, [path(cut)], FillRule.NonZero), [path(sheet)])
      .map((it) => it.map(({ x, y }) => [x, y]));
  yield versus(
    '1,000 small cuts in one sheet, one after another, over clipper2-ts',
    0.25,
    [ours, planeArea],
    [theirs, areaOf],
    5,
  );
}

/** By the corners that `corners` numbers in binary, anticlockwise from outside. */
const BOX_FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

/** The corners of boxes that fill their space about once over. A slanted one is turned by a random integer quaternion. */
function scatteredBoxes(count, isSlanted) {
  const below = seeded(count);
  const side = Math.round(Math.cbrt(count) * 600);
  return upTo(count).map(() => {
    const [a, b, c, d] = isSlanted ? upTo(4).map(() => 1 + below(6)) : [1, 0, 0, 0];
    const axes = [
      [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)],
      [2 * (b * c - a * d), a * a - b * b + c * c - d * d, 2 * (c * d + a * b)],
      [2 * (b * d + a * c), 2 * (c * d - a * b), a * a - b * b - c * c + d * d],
    ];
    const lengths = axes.map(() => Math.round((300 + below(600)) / (a * a + b * b + c * c + d * d)));
    const origin = upTo(3).map(() => below(side));
    return upTo(8).map((corner) =>
      origin.map((value, i) => axes.reduce((sum, axis, k) => sum + ((corner >> k) & 1) * lengths[k] * axis[i], value)),
    );
  });
}

const sumOfBoxes = (boxes) => {
  const json = {
    solids: boxes.map((corners) => ({
      faces: BOX_FACES.map((face) => ({ rings: [face.map((corner) => corners[corner])] })),
    })),
  };
  return () => Shape.fromJSON(json).toJSON();
};

function theirBoxes(boxes) {
  const triVerts = Uint32Array.from(BOX_FACES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]));
  const run = () => {
    const parts = boxes.map(
      (corners) =>
        new wasm.Manifold(new wasm.Mesh({ numProp: 3, vertProperties: Float32Array.from(corners.flat()), triVerts })),
    );
    const sum = wasm.Manifold.union(parts);
    const mesh = sum.getMesh();
    for (const it of [sum, ...parts]) it.delete();
    const at = (i) => [...mesh.vertProperties.subarray(3 * i, 3 * i + 3)];
    return { solids: [{ faces: upTo(mesh.numTri).map((i) => ({ rings: [[...mesh.verts(i)].map(at)] })) }] };
  };
  return [run, solidVolume];
}

export function* boxes() {
  for (const [what, atMost, input] of [
    ['200 overlapping boxes', 8, scatteredBoxes(200)],
    ['20 overlapping slanted boxes', 20, scatteredBoxes(20, true)],
  ]) {
    yield versus(`the sum of ${what}, over manifold-3d`, atMost, [sumOfBoxes(input), solidVolume], theirBoxes(input));
  }
}

export function* growth() {
  const twoStars = (vertices) =>
    sumOfPlanes(
      [
        [0, 0],
        [700, 130],
      ].map((centre) => star(vertices, 0.05 * Math.sqrt(2000 / vertices), centre, threePlaces)),
    );
  const works = [
    ['stars', 2000, twoStars],
    ['rectangles', 1000, (count) => sumOfPlanes(scatteredRectangles(count, 1))],
    ['rectangles, from 10,000', 10_000, (count) => sumOfPlanes(scatteredRectangles(count, 1))],
    ['cuts', 1000, (count) => cutting(count).ours],
    ['boxes', 200, (count) => sumOfBoxes(scatteredBoxes(count))],
    ['slanted boxes', 20, (count) => sumOfBoxes(scatteredBoxes(count, true))],
  ];
  for (const [name, count, make] of works) {
    const runs = [make(count), make(10 * count)];
    const [small, large] = compare(
      runs.map((run) => () => run),
      3,
    );
    const results = runs.map((run) => run());
    const [few, many] = results.map((value) => JSON.stringify(value).split('],[').length);
    const detail = `${duration(large)} and ${duration(small)}, for ${(many / few).toFixed(1)} times the vertices out`;
    yield { what: `ten times as many ${name}: time`, value: large / small, unit: '×', atMost: 15, detail };
    // Several copies of the small one, so that it stands out from the noise of the heap.
    const copies = [10, 1];
    const [light, heavy] = results.map(
      (value, i) => retainedBy(() => upTo(copies[i]).map(() => Shape.fromJSON(value))).bytes / copies[i],
    );
    yield { what: `ten times as many ${name}: memory of the result`, value: heavy / light, unit: '×', atMost: 15 };
  }
}

/** One small cut and the digest, in a sheet or a slab that has so many square holes already. */
function piercing(holes, isSolid) {
  const across = Math.round(Math.sqrt(holes));
  const block = ([x, y], width, [low, high]) => {
    const corners = upTo(8).map((corner) => [
      x + (corner & 1) * width,
      y + ((corner >> 1) & 1) * width,
      corner & 4 ? high : low,
    ]);
    return isSolid
      ? { faces: BOX_FACES.map((face) => ({ rings: [face.map((corner) => corners[corner])] })) }
      : { rings: [rectangle(x, y, width, width)] };
  };
  const shapeOf = (blocks) => Shape.fromJSON({ [isSolid ? 'solids' : 'planes']: blocks });
  const below = seeded(holes);
  const spot = (i) => [100 * (i % across) + 10 + below(30), 100 * Math.floor(i / across) + 10 + below(30)];
  const start = upTo(across * across).reduce(
    (shape, i) => shape.difference(shapeOf([block(spot(i), 40, [0, 9])])),
    shapeOf([block([0, 0], 100 * across, [0, 9])]),
  );
  const cuts = upTo(200).map(() => shapeOf([block(spot(below(across * across)), 45, [3, 20])]));
  const digests = new Set([start.digest]);
  return () => () => cuts.forEach((cut) => digests.add(start.difference(cut).digest));
}

export function* locality() {
  for (const isSolid of [false, true]) {
    const [small, large] = compare([piercing(100, isSolid), piercing(4900, isSolid)]).map((time) => time / 200);
    const what = `a small cut and the digest among 4,900 holes, over the same among 100; in a ${isSolid ? 'solid' : 'plane'}`;
    yield { what, value: large / small, unit: '×', detail: `${duration(large)} and ${duration(small)}` };
  }
}
