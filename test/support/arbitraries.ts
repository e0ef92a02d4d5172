import fc from 'fast-check';

/** Small integers, so that ends, carriers and crossings coincide all the time. */
export const crowdedPosition = (size, dimensions = 2) =>
  fc.array(fc.integer({ min: 0, max: size }), { minLength: dimensions, maxLength: dimensions });

export function crowdedShape({ size = 3, dimensions = 2, minLines = 0, maxLines = 10, maxPoints = 3 } = {}) {
  const at = crowdedPosition(size, dimensions);
  const line = fc.record({ from: at, to: at }).filter(({ from, to }) => String(from) !== String(to));
  return fc.record({
    points: fc.array(fc.record({ at, label: fc.constantFrom('a', 'b') }), { maxLength: maxPoints }),
    lines: fc.array(line, { minLength: minLines, maxLength: maxLines, size: 'max' }),
  });
}

export function mapPositions({ points = [], lines = [] }, map) {
  return {
    points: points.map(({ at, label }) => ({ at: map(at), label })),
    lines: lines.map(({ from, to }) => ({ from: map(from), to: map(to) })),
  };
}

const thirtyDigits = fc.bigInt({ min: 10n ** 29n, max: 10n ** 30n });

/** Gives integer positions terms of 30 digits and more, and keeps every coincidence between them. */
export const longNumbers = fc.tuple(thirtyDigits, thirtyDigits, thirtyDigits).map(
  ([scale, shift, denominator]) =>
    (at) =>
      at.map((value, axis) => `${BigInt(value) * scale + shift * BigInt(axis + 1)}/${denominator}`),
);

/** A small seeded generator for simulations, apart from the one under test. */
export function seeded(seed) {
  let state = seed;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (size) => Math.floor(next() * size);
  return { next, below, pick: (items) => items[below(items.length)] };
}
