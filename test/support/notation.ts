import { Shape } from '../../shared/index.js';

export const position = (text) => text.split(',').map((word) => (/^-?\d{1,9}$/.test(word) ? Number(word) : word));

/** JSON from `'0,0 4,0 4,4; a@1,1'`: paths through positions, and labelled points, apart by semicolons. */
export function json(text) {
  const [points, lines] = [[], []];
  for (const item of text.split(';')) {
    const words = item.trim().split(/\s+/);
    if (words[0].includes('@')) {
      for (const [label, at] of words.map((word) => word.split('@'))) points.push({ at: position(at), label });
    } else words.slice(1).forEach((to, i) => lines.push({ from: position(words[i]), to: position(to) }));
  }
  return { ...(points.length > 0 && { points }), ...(lines.length > 0 && { lines }) };
}

export const shape = (text) => Shape.fromJSON(json(text));

export const square = (x, y, side) => `${x},${y} ${x + side},${y} ${x + side},${y + side} ${x},${y + side} ${x},${y}`;

/** `n` by `n` unit squares. */
export const grid = (n) => Array.from({ length: n + 1 }, (_, i) => `0,${i} ${n},${i}; ${i},0 ${i},${n}`).join(';');

export const TWO_SQUARES = `${square(0, 0, 2)}; ${square(1, 1, 2)}`;

export const rule = (left, right, more = {}) => ({ name: 'r', left: json(left), right: json(right), ...more });

export const SHIFT = rule(square(0, 0, 2), TWO_SQUARES, { name: 'shift' });

export const draw = (text) => ({ type: 'edit', draw: json(text) });

/** Scales about the origin, and then moves. */
export const move = (x, y, scale = 1) => [
  [scale, 0, x],
  [0, scale, y],
  [0, 0, 1],
];

/** A convex polygon. */
export const polygon = (sides) =>
  Array.from({ length: sides + 1 }, (_, i) => `${i % sides},${(i % sides) ** 2}`).join(' ');

// prettier-ignore
export const ODD_SIMILARITY = [['31/10007', '57/10009', '5/99991'], ['57/10009', '-31/10007', '-7/65537'], [0, 0, 1]];

/** A rotation of space that leaves no axis in place, and a move. */
// prettier-ignore
export const TILT = [['2/7', '3/7', '6/7', 1], ['3/7', '-6/7', '2/7', -2], ['6/7', '2/7', '-3/7', 5], [0, 0, 0, 1]];

/** The edges of `n` by `n` by `n` unit cubes. */
export function lattice(n) {
  const steps = Array.from({ length: n + 1 }, (_, i) => i);
  return steps
    .flatMap((a) =>
      steps.map((b) => `0,${a},${b} ${n},${a},${b}; ${a},0,${b} ${a},${n},${b}; ${a},${b},0 ${a},${b},${n}`),
    )
    .join(';');
}
