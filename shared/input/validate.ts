import * as z from 'zod/mini';
import { InputError, quote } from './error.js';

/** Text that survives UTF-8, which is how peers exchange it: no half of a surrogate pair. */
export const textSchema = z
  .string()
  .check(z.refine((text) => !/\p{Surrogate}/u.test(text), 'the text holds half of a Unicode surrogate pair'));

const NOUNS: Record<string, string> = { array: 'a list', object: 'an object', string: 'text', int: 'a whole number' };

/** What a value is, for a message that says what was found. */
export function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'function' ? 'a function' : String(value);
}

function oneOf(values: readonly unknown[]): string {
  return values.length === 1 ? describe(values[0]) : `one of ${values.map(describe).join(', ')}`;
}

function explain(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${NOUNS[issue.expected] ?? `a ${issue.expected}`}, found ${describe(issue.input)}`;
    case 'invalid_value':
      return `expected ${oneOf(issue.values)}, found ${describe(issue.input)}`;
    case 'unrecognized_keys':
      return `unknown field ${quote(issue.keys[0])}`;
    default:
      return `${describe(issue.input)} is not allowed here`;
  }
}

function pathText(path: readonly PropertyKey[]): string {
  return path.map((step, i) => (typeof step === 'number' ? `[${step}]` : (i ? '.' : '') + String(step))).join('');
}

/** Checks the structure of a value, and throws an `InputError` for the first thing that is wrong. */
export function validate<Schema extends z.core.$ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = z.safeParse(schema, value, { error: explain });
  if (result.success) return result.data;
  // A misspelt field is also a missing one, and the spelling is the more useful thing to hear about.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new InputError(issue.message, pathText(issue.path));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
