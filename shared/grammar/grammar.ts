import * as z from 'zod/mini';
import { inField, inItems } from '../input/error.js';
import { textSchema, validate } from '../input/validate.js';
import type { ShapeJSON } from '../shape/json.js';
import { Shape } from '../shape/shape.js';
import { Rule, type RuleJSON } from './rule.js';

const FORMAT = 'iceray-grammar/1';

export interface GrammarJSON {
  format: typeof FORMAT;
  name?: string;
  description?: string;
  initial: ShapeJSON;
  rules: RuleJSON[];
}

/** Checked on its own first: a later format may have fields that this one would stumble over. */
const formatSchema = z.object({ format: z.optional(z.literal(FORMAT)) });

const grammarSchema = z.strictObject({
  ...formatSchema.shape,
  $schema: z.optional(z.string()),
  name: z.optional(textSchema),
  description: z.optional(textSchema),
  initial: z.optional(z.unknown()),
  rules: z.optional(z.array(z.unknown())),
});

/** An initial shape and some rules. */
export class Grammar {
  /** @internal */
  constructor(
    readonly initial: Shape,
    readonly rules: readonly Rule[],
    readonly name = '',
    readonly description = '',
  ) {}

  /** Throws an `InputError` if the grammar is malformed. */
  static fromJSON(json: unknown): Grammar {
    validate(formatSchema, json);
    const { name, description, initial = {}, rules = [] } = validate(grammarSchema, json);
    const shape = inField('initial', () => Shape.fromJSON(initial));
    return new Grammar(shape, inItems('rules', rules, Rule.fromJSON), name, description);
  }

  toJSON(): GrammarJSON {
    const { name, description, initial, rules } = this;
    return {
      format: FORMAT,
      ...(name && { name }),
      ...(description && { description }),
      initial: initial.toJSON(),
      rules: rules.map((rule) => rule.toJSON()),
    };
  }
}
