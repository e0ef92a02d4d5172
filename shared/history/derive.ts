import * as z from 'zod/mini';
import { Chooser } from '../grammar/choose.js';
import type { Grammar } from '../grammar/grammar.js';
import { Random } from '../grammar/random.js';
import { validate } from '../input/validate.js';
import { History } from './history.js';
import type { Operation } from './operation.js';

export const ruleId = (index: number): string => `rule-${index + 1}`;

/** The operations that start a design from a grammar, with their ids: its rules, and then its initial shape. */
export function openingOperations({ rules, initial }: Grammar): [string, Operation][] {
  const operations = rules.map((rule, i): [string, Operation] => [ruleId(i), { type: 'define', rule: rule.toJSON() }]);
  return initial.isEmpty ? operations : [...operations, ['initial', { type: 'edit', draw: initial.toJSON() }]];
}

/** A computed event has no real time. It gets a fixed one, so that the same input gives the same bytes. */
export function recordComputed(history: History, id: string, op: Operation): void {
  const { reason } = history.record(op, { id, author: 'iceray', time: '1970-01-01T00:00:00.000Z' });
  if (reason !== undefined) throw new Error(`the computed operation ${id} was rejected: ${reason}`);
}

export function openingHistory(grammar: Grammar): History {
  const history = new History();
  for (const [id, op] of openingOperations(grammar)) recordComputed(history, id, op);
  return history;
}

export interface DeriveOptions {
  steps: number;
  seed: number | string;
}

const optionsSchema = z.strictObject({
  steps: z.int().check(z.nonnegative('the number of steps cannot be negative')),
  seed: z.union([z.number(), z.string()], 'expected a number or text'),
});

/** Applies rules at random, the same ones for the same seed. It ends early if no rule applies. */
export function derive(grammar: Grammar, options: DeriveOptions): History {
  const { steps, seed } = validate(optionsSchema, options);
  const history = openingHistory(grammar);
  const chooser = new Chooser(grammar.rules, new Random(seed));
  for (let step = 1; step <= steps; step++) {
    const choice = chooser.choose(history.shape);
    if (!choice) break;
    recordComputed(history, `step-${step}`, { type: 'apply', rule: ruleId(choice.rule), ...choice.placement });
  }
  return history;
}
