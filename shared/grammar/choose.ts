import type { LiveMatches } from '../match/live.js';
import type { PlacementJSON } from '../match/match.js';
import type { Shape } from '../shape/shape.js';
import { writeValues } from './parameter.js';
import type { Random } from './random.js';
import type { Rule } from './rule.js';

export interface Choice {
  /** An index into the rules. */
  readonly rule: number;
  readonly placement: PlacementJSON;
}

/**
 * Picks one of the rules that apply, then one of its matches, then one of the match's transformations, and then its
 * parameters, each with even chances. The matches are counted in canonical order, so a seed means the same whatever
 * order a search finds them in. From one shape to the next, only the matches near the change are worked out again.
 */
export class Chooser {
  readonly #tracked: (LiveMatches | undefined)[] = [];

  constructor(
    private readonly rules: readonly Rule[],
    private readonly random: Random,
  ) {}

  choose(shape: Shape): Choice | undefined {
    const { rules, random } = this;
    for (const untried = [...rules.keys()]; untried.length > 0;) {
      const [rule] = untried.splice(random.below(untried.length), 1);
      const matches = (this.#tracked[rule] ??= rules[rule].track(shape));
      matches.update(shape);
      if (matches.size > 0)
        return { rule, placement: this.#vary(rules[rule], random.pick(random.pick([...matches]).placements)) };
    }
    return undefined;
  }

  /** Keeps the defaults if the values that it draws leave a point that cannot be built. */
  #vary(rule: Rule, placement: PlacementJSON): PlacementJSON {
    if (rule.parameters.size === 0) return placement;
    const values = new Map([...rule.parameters].map(([name, parameter]) => [name, parameter.pick(this.random)]));
    const varied = { ...placement, parameters: writeValues(values) };
    return typeof rule.place(varied) === 'string' ? placement : varied;
  }
}
