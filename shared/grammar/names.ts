import * as z from 'zod/mini';
import { inField, InputError, quote } from '../input/error.js';
import { isRecord, validate } from '../input/validate.js';
import type { Vec } from '../shape/vec.js';

/** Where the named points are, in one application of a rule. */
export type Places = (name: string) => Vec;

/** A name cannot be mistaken for a number, and is safe in a message and as a key. */
export const isName = (text: unknown): text is string =>
  typeof text === 'string' && /^\p{L}[\p{L}\p{N}_']{0,63}$/u.test(text);

/** Reads the JSON object `field`, whose keys are names. */
export function readNamed<T>(
  field: string,
  json: unknown = {},
  read: (value: unknown, name: string) => T,
): Map<string, T> {
  const entries = Object.entries(inField(field, () => validate(z.record(z.string(), z.unknown()), json)));
  return new Map(
    entries.map(([name, value]) => {
      if (!isName(name) || name === 'constructor')
        throw new InputError(
          `${quote(name)} cannot be a name: a name is a letter, and then letters, digits, _ and '`,
          field,
        );
      return [name, inField(`${field}.${name}`, () => read(value, name))];
    }),
  );
}

const differ = (names: readonly string[]): boolean => new Set(names).size === names.length;
const namesSchema = (message: string, ...checks: z.core.$ZodCheck<string[]>[]) =>
  z.array(z.string(), message).check(...checks, z.refine(differ, 'a point is named twice'));

export const pairSchema = namesSchema('expected two names of points', z.length(2, 'expected two names of points'));
export const twoPairsSchema = z
  .array(pairSchema)
  .check(z.length(2, 'expected two pairs of names, as in [["a", "b"], ["c", "d"]]'));
export const tripleSchema = namesSchema(
  'expected three names of points',
  z.length(3, 'expected three names of points'),
);
export const ringSchema = namesSchema(
  'expected the names of a polygon’s corners',
  z.minLength(3, 'a polygon has at least three corners'),
);

/** The one field of an object that says what kind it is. */
export function kindOf<Kind extends string>(json: unknown, kinds: readonly Kind[]): Kind {
  const found = kinds.filter((kind) => isRecord(json) && json[kind] !== undefined);
  if (found.length === 1) return found[0];
  const had =
    isRecord(json) && Object.keys(json).length > 0
      ? `; it has ${Object.keys(json).slice(0, 5).map(quote).join(', ')}`
      : '';
  throw new InputError(`expected an object with just one of ${kinds.map(quote).join(', ')}${had}`);
}
