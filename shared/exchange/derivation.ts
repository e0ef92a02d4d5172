import { explainStep } from '../grammar/explain.js';
import { Grammar } from '../grammar/grammar.js';
import type { Rule } from '../grammar/rule.js';
import { openingHistory, recordComputed, ruleId } from '../history/derive.js';
import type { History } from '../history/history.js';
import type { Operation } from '../history/operation.js';
import { quote } from '../input/error.js';
import type { Shape } from '../shape/shape.js';
import type { RecordedStep } from './interpreter-file.js';

/** The operation for one step, and what a reader of the record should be told about it. */
function recoverStep(
  rules: readonly Rule[],
  before: Shape,
  { rule: name, shape: after }: RecordedStep,
): [Operation, string?] {
  const changes = !before.equals(after);
  const named = [...rules.keys()].filter((i) => name === '' || rules[i].name === name);
  // Any rule that redraws what is there would explain a step that changes nothing.
  const others = changes ? [...rules.keys()].filter((i) => !named.includes(i)) : [];
  for (const index of [...named, ...others]) {
    const transform = explainStep(rules[index], before, after);
    if (!transform) continue;
    const op: Operation = { type: 'apply', rule: ruleId(index), transform };
    return named.includes(index) ? [op] : [op, `it follows from rule ${quote(rules[index].name)}, not ${quote(name)}`];
  }
  const [erase, draw] = [before.difference(after), after.difference(before)];
  const cause =
    named.length === 0 && name
      ? `there is no rule ${quote(name)}`
      : name
        ? `rule ${quote(name)} does not explain it`
        : 'no rule explains it';
  return [
    { type: 'edit', ...(!erase.isEmpty && { erase: erase.toJSON() }), ...(!draw.isEmpty && { draw: draw.toJSON() }) },
    `${cause}${changes ? '' : ', and it changes nothing'}; it is kept as an edit`,
  ];
}

/** Turns a record of shapes into a history, by finding the transformation of each step. */
export function recoverHistory(
  rules: readonly Rule[],
  start: Shape,
  steps: readonly RecordedStep[],
): { history: History; warnings: string[] } {
  const history = openingHistory(new Grammar(start, rules));
  const warnings: string[] = [];
  steps.forEach((step, i) => {
    const [op, warning] = recoverStep(rules, history.shape, step);
    recordComputed(history, `step-${i + 1}`, op);
    if (warning) warnings.push(`step ${i + 1} (line ${step.line}): ${warning}`);
  });
  return { history, warnings };
}
