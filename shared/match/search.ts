import * as z from 'zod/mini';
import { validate } from '../input/validate.js';
import type { Shape } from '../shape/shape.js';
import { TRANSFORM_CLASSES, type TransformClass } from './classes.js';
import type { Match } from './match.js';
import { Matcher } from './matcher.js';
import { ShapeGraph } from './shape-graph.js';

export interface FindOptions {
  /** `similarity` by default. */
  under?: TransformClass;
}

/** The matches of a part, found as they are asked for, in an order that depends only on the two shapes. */
export interface Search extends IterableIterator<Match> {
  /** The part does not fix a transformation, so the matches are the natural members of larger families. */
  readonly indeterminate: boolean;
}

const optionsSchema = z.strictObject({ under: z.optional(z.enum(TRANSFORM_CLASSES)) });

/** @internal */
export function search(matcher: Matcher, shape: Shape): Search {
  function* matches(): Generator<Match, void> {
    for (const match of matcher.search(ShapeGraph.of(shape))) if (match) yield match;
  }
  return Object.assign(matches(), { indeterminate: matcher.isIndeterminateIn(shape) });
}

/** Every distinct subshape of `shape` that `part` can be transformed into, whether or not anybody drew it. */
export function findMatches(part: Shape, shape: Shape, options: FindOptions = {}): Search {
  const { under = 'similarity' } = validate(optionsSchema, options);
  return search(new Matcher(part, under), shape);
}
