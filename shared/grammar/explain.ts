import type { Shape } from '../shape/shape.js';
import type { Matrix } from '../shape/transform.js';
import { Rule } from './rule.js';

/**
 * A transformation under which a rule takes one shape to another, if there is one.
 *
 * A left side that does not fix a transformation may have been used away from its natural members. Then the result
 * says where: both sides lie in the two shapes together, and what only one side has lies in what went or came.
 */
export function explainStep(rule: Rule, before: Shape, after: Shape): Matrix | undefined {
  const { left, right, under } = rule;
  const both = left.sum(right);
  const own = rule.matches(before);
  const searches = [() => own];
  if (own.indeterminate) {
    const clues = [
      [both, before.sum(after)],
      [left.difference(right), before.difference(after)],
      [right.difference(left), after.difference(before)],
    ];
    for (const [part, shape] of clues) searches.push(() => new Rule('', part, both, under).matches(shape));
  }
  for (const search of searches) {
    for (const match of search()) {
      for (const transform of match.transforms) {
        const result = rule.apply(before, { transform });
        if (result.outcome === 'applied' && result.shape.digest === after.digest) return transform;
      }
    }
  }
  return undefined;
}
