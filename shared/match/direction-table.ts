import { boxAround, BoxIndex } from '../shape/box-index.js';
import { LINES, type Line } from '../shape/line.js';
import type { Vec } from '../shape/vec.js';

/** A number where it can be, which a map finds much faster. */
function keyOf(direction: Vec): number | string {
  const { x, y, z } = direction;
  const isSmall = z === 0 && typeof x === 'number' && typeof y === 'number' && x < 2 ** 14 && Math.abs(y) < 2 ** 15;
  return isSmall ? x * 2 ** 16 + y : direction.key();
}

/** Scanning this many boxes that lie together in memory is still quicker than an index. */
const SHORT_RUN = 128;

/** A shape's lines by direction. A direction with many lines gets a spatial index when it is first asked about. */
export class DirectionTable {
  /** Where each direction's run of lines starts and, at that place, where it ends. */
  readonly #starts = new Map<number | string, number>();
  readonly #ends: Int32Array;
  /** Four bounds for each line, which spare a scan most of its trips to the lines themselves. */
  readonly #boxes: Float64Array;
  readonly #indexes = new Map<number, BoxIndex<Line>>();

  /** In canonical order, so that the lines of one direction come together. */
  constructor(private readonly lines: readonly Line[]) {
    this.#ends = new Int32Array(lines.length);
    const boxes = (this.#boxes = new Float64Array(4 * lines.length));
    let start = 0;
    lines.forEach(({ carrier, from, to }, i) => {
      if (i === 0 || !carrier.isParallel(lines[start].carrier)) this.#starts.set(keyOf(carrier.direction), (start = i));
      this.#ends[start] = i + 1;
      ({
        minX: boxes[4 * i],
        minY: boxes[4 * i + 1],
        maxX: boxes[4 * i + 2],
        maxY: boxes[4 * i + 3],
      } = boxAround([from, to]));
    });
  }

  /** The lines in a direction that touch or cross a line, in order. */
  meeting(line: Line, direction: Vec): Line[] {
    const { lines } = this;
    const start = this.#starts.get(keyOf(direction));
    if (start === undefined) return [];
    const [end, box, boxes] = [this.#ends[start], boxAround([line.from, line.to]), this.#boxes];
    if (end - start > SHORT_RUN) {
      const index = this.#indexes.get(start) ?? new BoxIndex(lines.slice(start, end));
      this.#indexes.set(start, index);
      return index
        .search(box)
        .filter((other) => line.meets(other))
        .sort(LINES.compare);
    }
    const found: Line[] = [];
    for (let i = start, at = 4 * start; i < end; i++, at += 4) {
      const isNear =
        boxes[at] <= box.maxX && boxes[at + 1] <= box.maxY && boxes[at + 2] >= box.minX && boxes[at + 3] >= box.minY;
      if (isNear && line.meets(lines[i])) found.push(lines[i]);
    }
    return found;
  }
}
