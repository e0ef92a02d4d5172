import { Shape } from 'iceray';
import { compare, duration, retainedBy, seeded } from './measure.js';

const EDITS = 2000;

function scattered(below) {
  const from = [below(1e6), below(1e6)];
  return { from, to: [from[0] + 1 + below(500), from[1] + below(1000) - 500] };
}

const mapLine = ({ from, to }, map) => ({ from: from.map(map), to: to.map(map) });

/** Line `i` of a drawing. */
const DRAWINGS = {
  'scattered lines': scattered,
  'half on one carrier': (below, i) => (i % 2 ? scattered(below) : { from: [3 * i, i], to: [3 * i + 3, i + 1] }),
  'six decimal places': (below) => mapLine(scattered(below), (value) => (value + below(1e6) / 1e6).toFixed(6)),
  '30-digit fractions': (below) =>
    mapLine(scattered(below), (value) => `${BigInt(value) * 10n ** 24n + 7n}/${10n ** 29n + 9n}`),
};

function linesOf(line, count) {
  const below = seeded(count);
  return Array.from({ length: count }, (_, i) => line(below, i));
}

/** Each edit erases a line from anywhere in the shape, draws the one that the last edit erased, and reads the digest. */
function editing(line, count) {
  const lines = linesOf(line, count);
  const start = Shape.fromJSON({ lines });
  const below = seeded(1);
  const picked = Array.from({ length: EDITS + 1 }, () => Shape.fromJSON({ lines: [lines[below(count)]] }));
  const digests = new Set([start.digest]);
  return () => () => {
    let shape = start;
    for (let i = 1; i <= EDITS; i++) {
      shape = shape.difference(picked[i]).sum(picked[i - 1]);
      digests.add(shape.digest);
    }
    if (digests.size < EDITS / 2) throw new Error('the edits changed nothing');
  };
}

export function* edit() {
  for (const [name, line] of Object.entries(DRAWINGS)) {
    const [small, large] = compare([editing(line, 2000), editing(line, 200_000)]).map((time) => time / EDITS);
    const what = `erase, draw and digest among 200,000 lines, over the same among 2,000; ${name}`;
    yield { what, value: large / small, unit: '×', atMost: 3, detail: `${duration(large)} and ${duration(small)}` };
  }
}

export function* memory() {
  for (const [name, line] of Object.entries(DRAWINGS)) {
    const { bytes, value } = retainedBy(() => {
      const shape = Shape.fromJSON({ lines: linesOf(line, 200_000) });
      return { shape, digest: shape.digest };
    });
    yield {
      what: `heap for each of 200,000 lines; ${name}`,
      value: bytes / value.shape.size,
      unit: ' bytes',
      atMost: 1000,
    };
  }
}
