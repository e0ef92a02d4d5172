// Topological recognition of small connected parts, by trying every way to put the part's corners on the shape's stops.
import {
  cross,
  figure,
  isOn,
  isOnCarrier,
  isPart,
  isZero,
  maximal,
  minus,
  nameOf,
  names,
  plus,
  times,
  unique,
} from './oracle.js';

function crossingOf([a, b], [c, d]) {
  const normal = cross(minus(b, a), minus(d, c));
  if (isZero(normal)) return undefined;
  const at = plus(a, times(minus(b, a), cross(minus(c, a), minus(d, c))[2].div(normal[2])));
  return isOn(at, [a, b]) && isOn(at, [c, d]) ? at : undefined;
}

/** Inside, by the number of edges that a ray crosses. No corner of a small figure lies on a ray of this slope. */
function isInside(ring, p) {
  const far = plus(p, figure({ points: [{ at: [1000003, 997] }] }).points[0].at);
  return ring.filter((corner, i) => crossingOf([corner, ring.at(i - 1)], [p, far])).length % 2 === 1;
}

/** All that a deformation keeps, for the first few corners of a part. */
function signature(corners, edges, ring) {
  const lines = edges
    .filter((ends) => ends.every((end) => end < corners.length))
    .map((ends) => ends.map((end) => corners[end]));
  const loop = corners.slice(0, ring);
  return JSON.stringify([
    lines.map((line) => corners.map((corner) => isOn(corner, line))),
    lines.map((a) => lines.map((b) => Boolean(crossingOf(a, b)))),
    corners.slice(ring || corners.length).map((corner) => isInside(loop, corner)),
  ]);
}

/** The first `ring` corners of the part, in the order that it names them, make its one ring. */
export function searchTopologically(partJSON, shapeJSON, ring) {
  const [part, shape] = [figure(partJSON), maximal(figure(shapeJSON))];
  const corners = unique([...part.lines.flat(), ...part.points.map(({ at }) => at)], nameOf);
  const indexOf = (at) => corners.findIndex((corner) => nameOf(corner) === nameOf(at));
  const edges = part.lines.map((line) => line.map(indexOf));
  const stopsOn = (line) =>
    unique([...line, ...shape.lines.flatMap((other) => [crossingOf(line, other)].filter(Boolean))], nameOf);
  const stops = unique(shape.lines.flatMap(stopsOn), nameOf);
  const choices = corners.map((_, i) => {
    const label = part.points.find(({ at }) => indexOf(at) === i)?.label;
    return label === undefined ? stops : shape.points.filter((point) => point.label === label).map(({ at }) => at);
  });
  const wanted = corners.map((_, i) => signature(corners.slice(0, i + 1), edges, ring));
  const found = new Map();
  (function extend(places) {
    const lines = edges
      .filter((ends) => ends.every((end) => end < places.length))
      .map((ends) => ends.map((end) => places[end]));
    if (unique(places, nameOf).length < places.length || !isPart({ points: [], lines }, shape)) return;
    if (places.length > 0 && signature(places, edges, ring) !== wanted[places.length - 1]) return;
    if (
      lines.some((a) =>
        lines.some((b) => a !== b && b.every((end) => isOnCarrier(end, a)) && b.some((end) => isOn(end, a))),
      )
    )
      return;
    if (places.length < corners.length) return choices[places.length].forEach((place) => extend([...places, place]));
    const name = names({
      points: part.points.map(({ at, label }) => ({ at: places[indexOf(at)], label })),
      lines,
    }).join('; ');
    found.set(name, (found.get(name) ?? 0) + 1);
  })([]);
  const known = new Set([...stops, ...shape.points.map(({ at }) => at)].map(nameOf));
  return {
    expected: [...found].map(([name, ways]) => `${name} × ${ways}`).sort(),
    isNatural: ({ lines }) => lines.flat().every((end) => known.has(nameOf(end))),
  };
}
