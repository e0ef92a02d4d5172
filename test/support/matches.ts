import { expect } from 'vitest';
import { findMatches, Rule, Shape } from '../../shared/index.js';

/** Subshapes and transformations. */
export function counts(part, whole, under) {
  const matches = [...findMatches(part, whole, { under })];
  return [matches.length, matches.reduce((sum, { transforms }) => sum + transforms.length, 0)];
}

/** Every placement is in the class, and gives the match's subshape, which is in the shape and comes once. */
export function expectSound(part, whole, under) {
  const eraser = new Rule('erase', part, Shape.EMPTY, under);
  const matches = [...findMatches(part, whole, { under })];
  for (const { subshape, placements } of matches) {
    const { digest } = whole.difference(subshape);
    const results = placements
      .map((placement) => eraser.apply(whole, placement))
      .map(({ shape, reason }) => reason ?? shape.digest);
    expect(new Set(results)).toEqual(new Set([digest]));
  }
  expect(new Set(matches.map(({ subshape }) => subshape.digest)).size).toBe(matches.length);
  return matches;
}
