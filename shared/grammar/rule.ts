import * as z from 'zod/mini';
import { inField, InputError, quote } from '../input/error.js';
import { isRecord, textSchema, validate } from '../input/validate.js';
import type { TransformClass } from '../match/classes.js';
import type { Heuristic } from '../match/crossings.js';
import { topologyChecker } from '../match/layout.js';
import { Lens } from '../match/lens.js';
import type { LiveMatches } from '../match/live.js';
import { Matcher } from '../match/matcher.js';
import type { Control } from '../match/meter.js';
import { regionHolds } from '../match/region.js';
import { partFields, readCrossings, search, track, type Search, type SearchOptions } from '../match/search.js';
import { MAX_TOPOLOGY_ELEMENTS, Topology, type CrossingChoice } from '../match/topology.js';
import { positionFrom, writePositions, type PositionJSON, type ShapeJSON } from '../shape/json.js';
import { mapOutline } from '../shape/outline.js';
import { Shape } from '../shape/shape.js';
import {
  matrixAction,
  matrixPlacer,
  pointsAction,
  type Action,
  type LeftPlacer,
  type Placement,
  type Sides,
} from './action.js';
import { impliedSchema } from './implied.js';
import type { Parameter } from './parameter.js';
import { readParametric, type Parametric, type ParametricJSON } from './parametric.js';
import { build, defaultsOf } from './schema.js';

export interface RuleJSON extends ParametricJSON {
  name: string;
  description?: string;
  under?: TransformClass;
  convex?: boolean;
  crossings?: Heuristic | (string | PositionJSON)[][][];
  left: ShapeJSON<PositionJSON | string>;
  right: ShapeJSON<PositionJSON | string>;
}

/** An expected refusal is a value. */
export interface Rejection {
  readonly outcome: 'rejected';
  readonly reason: string;
}

export type Application = { readonly outcome: 'applied'; readonly shape: Shape } | Rejection;

/** @internal */
export const rejected = (reason: string): Rejection => ({ outcome: 'rejected', reason });

const anything = z.optional(z.unknown());
const parametricFields = { points: anything, conditions: anything, parameters: anything, build: anything };
const ruleSchema = z.strictObject({
  name: z.optional(textSchema),
  description: z.optional(textSchema),
  left: anything,
  right: anything,
  ...partFields,
  ...parametricFields,
});

interface Details {
  readonly description?: string;
  readonly convex?: boolean;
  readonly crossings?: CrossingChoice;
  readonly parametric?: Parametric;
}

function topologyPlacer(lens: Lens, topology: Topology, convex = false): LeftPlacer {
  const check = topologyChecker(topology);
  return (corners) =>
    check(corners) ??
    (convex && !topology.drawing.isConvexAt(corners) ? 'the figure must be convex' : lens.place(corners));
}

function actionFor(
  left: Shape,
  right: Shape,
  under: TransformClass,
  { convex, crossings, parametric }: Details,
): Action {
  if (under !== 'topology') {
    if (convex)
      throw new InputError(
        `under ${under} a match is as convex as the left side, so this is only for topology`,
        'convex',
      );
    return parametric
      ? pointsAction(parametric.schema, matrixPlacer(left, parametric.schema, under), true)
      : matrixAction(left, right, under);
  }
  if (!parametric && right.size > 5 * MAX_TOPOLOGY_ELEMENTS) {
    throw new InputError(
      `${right.size} elements are past the limit of ${5 * MAX_TOPOLOGY_ELEMENTS} for topology`,
      'right',
    );
  }
  const lens = new Lens(left, true);
  const topology = new Topology(lens.pattern, crossings);
  return pointsAction(
    parametric?.schema ?? impliedSchema(topology, right),
    topologyPlacer(lens, topology, convex),
    parametric !== undefined,
  );
}

/** `left → right`: wherever a transformation `t` puts `left` inside a shape, `shape − t(left) + t(right)`. */
export class Rule {
  readonly #details: Details;
  readonly #action: Action;
  #matcher?: Matcher;

  /** @internal */
  constructor(
    readonly name: string,
    readonly left: Shape,
    /** Of a parametric rule, what it makes of its own left side with the parameters at their defaults. */
    readonly right: Shape,
    readonly under: TransformClass = 'similarity',
    details: Details = {},
  ) {
    this.#details = details;
    this.#action = actionFor(left, right, under, details);
  }

  /** Throws an `InputError` that names the rule if it is malformed, or its conditions contradict each other. */
  static fromJSON(json: unknown): Rule {
    try {
      return readRule(json);
    } catch (error) {
      if (!(error instanceof InputError) || !isRecord(json) || typeof json.name !== 'string' || !json.name) throw error;
      throw new InputError(`${error.problem} (in rule ${quote(json.name)})`, error.place);
    }
  }

  get description(): string {
    return this.#details.description ?? '';
  }

  /** Whether it names its points, and so may have conditions and parameters. */
  get isParametric(): boolean {
    return this.#details.parametric !== undefined;
  }

  /** @internal */
  get parameters(): ReadonlyMap<string, Parameter> {
    return this.#details.parametric?.schema.parameters ?? new Map<string, Parameter>();
  }

  /** @internal */
  get matcher(): Matcher {
    const { convex, crossings } = this.#details;
    return (this.#matcher ??= new Matcher(this.left, {
      under: this.under,
      convex,
      crossings,
      ...this.#action.forSearch,
    }));
  }

  /** Every subshape that the rule applies to. */
  matches(shape: Shape, options: SearchOptions = {}): Search {
    return search(this.matcher, shape, options);
  }

  /** As `matches`, but it finds them all at once, and can then follow the shape through its changes. */
  track(shape: Shape, control: Control = {}): LiveMatches {
    return track(this.matcher, shape, control);
  }

  /** Checks a placement, which need not come from a search, and applies the rule there. A malformed one throws. */
  apply(shape: Shape, placement: Placement): Application {
    const name = `rule ${quote(this.name)}`;
    const sides = this.place(placement);
    if (typeof sides === 'string') return rejected(`${name}: ${sides}`);
    const missing = shape.lacks(sides.left);
    if (missing) return rejected(`${name} does not match there: the shape lacks ${missing}`);
    const broken = sides.regions.find((region) => !regionHolds(region, shape.elements(), shape, sides.left));
    if (broken) return rejected(`${name}: the condition ${broken.text} does not hold`);
    return { outcome: 'applied', shape: shape.difference(sides.left).sum(sides.right) };
  }

  /** @internal The two sides at a placement, or the reason why the rule does not allow it. */
  place(placement: Placement): Sides | string {
    return this.#action.place(placement);
  }

  toJSON(): RuleJSON {
    const { name, description, left, right, under } = this;
    const { convex, crossings = 'auto', parametric } = this.#details;
    const pairs =
      typeof crossings === 'string'
        ? crossings
        : crossings.map((pair) => pair.map(({ from, to }) => writePositions([from, to])));
    return {
      name,
      ...(description && { description }),
      // A copy, so that the caller cannot change the rule.
      ...(parametric
        ? (JSON.parse(JSON.stringify(parametric.json)) as Parametric['json'])
        : { left: left.toJSON(), right: right.toJSON() }),
      under,
      ...(convex && { convex }),
      ...(pairs !== 'auto' && { crossings: pairs }),
    };
  }
}

function readRule(json: unknown): Rule {
  const fields = validate(ruleSchema, json);
  const { name = '', description, under = 'similarity', convex } = fields;
  const isParametric = [fields.points, fields.conditions, fields.parameters, fields.build].some(
    (field) => field !== undefined,
  );
  const parametric = isParametric ? readParametric(fields, under) : undefined;
  const details = {
    description,
    convex,
    parametric,
    crossings: readCrossings(fields.crossings, under, parametric?.position ?? positionFrom),
  };
  if (!parametric) {
    const [left, right] = (['left', 'right'] as const).map((side) =>
      inField(side, () => Shape.fromJSON(fields[side] === undefined ? {} : fields[side])),
    );
    return new Rule(name, left, right, under, details);
  }
  const { schema } = parametric;
  const at = build(schema, [...schema.given.values()], defaultsOf(schema));
  if (typeof at === 'string') throw new InputError(`on the left side as it is drawn, ${at}`, 'build');
  const right = inField('right', () => Shape.ofOutline(mapOutline(schema.right, at)));
  return new Rule(name, parametric.left, right, under, details);
}
