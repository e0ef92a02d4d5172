import * as z from 'zod/mini';
import { inField, quote } from '../input/error.js';
import { textSchema, validate } from '../input/validate.js';
import { classFault, TRANSFORM_CLASSES, type TransformClass } from '../match/classes.js';
import { Matcher } from '../match/matcher.js';
import { search, type Search } from '../match/search.js';
import { flatOf, type Flat } from '../shape/flat.js';
import type { ShapeJSON } from '../shape/json.js';
import { Shape } from '../shape/shape.js';
import { Transform, type MatrixInput } from '../shape/transform.js';

export interface RuleJSON {
  name: string;
  description?: string;
  left: ShapeJSON;
  right: ShapeJSON;
  under?: TransformClass;
}

/** Where a rule is applied. */
export interface Placement {
  readonly transform: MatrixInput;
}

/** An expected refusal is a value. */
export interface Rejection {
  readonly outcome: 'rejected';
  readonly reason: string;
}

export type Application = { readonly outcome: 'applied'; readonly shape: Shape } | Rejection;

/** @internal */
export const rejected = (reason: string): Rejection => ({ outcome: 'rejected', reason });

const ruleSchema = z.strictObject({
  name: z.optional(textSchema),
  description: z.optional(textSchema),
  left: z.optional(z.unknown()),
  right: z.optional(z.unknown()),
  under: z.optional(z.enum(TRANSFORM_CLASSES)),
});

/** `left → right`: wherever a transformation `t` puts `left` inside a shape, `shape − t(left) + t(right)`. */
export class Rule {
  #matcher?: Matcher;
  #flat?: Flat;

  /** @internal */
  constructor(
    readonly name: string,
    readonly left: Shape,
    readonly right: Shape,
    readonly under: TransformClass = 'similarity',
    readonly description = '',
  ) {}

  /** Throws an `InputError` if the rule is malformed. */
  static fromJSON(json: unknown): Rule {
    const { name = '', description, left = {}, right = {}, under } = validate(ruleSchema, json);
    const sides = [inField('left', () => Shape.fromJSON(left)), inField('right', () => Shape.fromJSON(right))];
    return new Rule(name, sides[0], sides[1], under, description);
  }

  /** @internal */
  get matcher(): Matcher {
    return (this.#matcher ??= new Matcher(this.left, this.under, this.right));
  }

  /** Every subshape that the rule applies to. */
  matches(shape: Shape): Search {
    return search(this.matcher, shape);
  }

  /** Checks a placement, which need not come from a search, and applies the rule there. A malformed one throws. */
  apply(shape: Shape, placement: Placement): Application {
    const sides = this.place(placement);
    if (typeof sides === 'string') return rejected(`rule ${quote(this.name)}: ${sides}`);
    const missing = sides.left.elements().find((element) => !shape.host(element));
    if (missing) return rejected(`rule ${quote(this.name)} does not match there: the shape lacks ${missing}`);
    return { outcome: 'applied', shape: shape.difference(sides.left).sum(sides.right) };
  }

  /** @internal The two sides at a placement, or the reason why the rule does not allow it. */
  place(placement: Placement): { left: Shape; right: Shape } | string {
    const transform = inField('transform', () => Transform.fromJSON(placement.transform));
    this.#flat ??= flatOf([...this.left.corners(), ...this.right.corners()]);
    const left = classFault(transform, this.under, this.#flat) ?? this.left.map(transform);
    if (typeof left === 'string') return left;
    const right = this.right.map(transform);
    return typeof right === 'string' ? right : { left, right };
  }

  toJSON(): RuleJSON {
    const { name, description, left, right, under } = this;
    return { name, ...(description && { description }), left: left.toJSON(), right: right.toJSON(), under };
  }
}
