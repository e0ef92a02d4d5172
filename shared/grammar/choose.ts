import { compareMatches } from '../match/match.js';
import type { Shape } from '../shape/shape.js';
import type { Matrix } from '../shape/transform.js';
import type { Random } from './random.js';
import type { Rule } from './rule.js';

export interface Choice {
  /** An index into the rules. */
  readonly rule: number;
  readonly transform: Matrix;
}

/**
 * Picks one of the rules that apply, then one of its matches, then one of the match's transformations, each with even
 * chances. The matches are counted in canonical order, so a seed means the same whatever order a search finds them in.
 */
export function chooseAtRandom(rules: readonly Rule[], shape: Shape, random: Random): Choice | undefined {
  for (const untried = [...rules.keys()]; untried.length > 0;) {
    const [rule] = untried.splice(random.below(untried.length), 1);
    const matches = [...rules[rule].matches(shape)].sort(compareMatches);
    if (matches.length > 0) return { rule, transform: random.pick(random.pick(matches).transforms) };
  }
  return undefined;
}
