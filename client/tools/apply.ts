import type { Pointer } from '../canvas/pointing.js';
import { distance, distanceToLine, nearest, strokesOf, type Sketch } from '../canvas/sketch.js';
import type { Tool } from './tool.js';

export interface Choices {
  readonly matches: readonly { readonly sketch: Sketch }[];
  choose(index: number): void;
  apply(): void;
}

/** Lower for the match that a person more likely means: the smallest one around the pointer, and then the nearest. */
function score(sketch: Sketch, { at, reach }: Pointer): number {
  const [lines, { points }] = [strokesOf(sketch), sketch];
  const corners = [...lines.flat(), ...points.map((point) => point.at)];
  // An empty left side is everywhere.
  if (corners.length === 0) return 0;
  let size = 0;
  for (const axis of [0, 1]) {
    const values = corners.map((corner) => corner[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (at[axis] < low - reach || at[axis] > high + reach) return Infinity;
    size += high - low;
  }
  const gaps = [
    ...lines.map(([from, to]) => distanceToLine(at, from, to)),
    ...points.map((point) => distance(at, point.at)),
  ];
  return size + Math.min(...gaps) / 100;
}

/** Hovering chooses a match, and a click applies the rule there. */
export class ApplyTool implements Tool {
  readonly cursor = 'default';

  constructor(private readonly choices: Choices) {}

  move(pointer: Pointer): void {
    this.#choose(pointer);
  }

  up(pointer: Pointer): void {
    if (this.#choose(pointer)) this.choices.apply();
  }

  #choose(pointer: Pointer): boolean {
    const { matches } = this.choices;
    const index = nearest(matches.keys(), (i) => score(matches[i].sketch, pointer));
    if (index !== undefined) this.choices.choose(index);
    return index !== undefined;
  }
}
