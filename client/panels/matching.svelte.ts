import { SvelteMap } from 'svelte/reactivity';
import type { Rule } from '../../shared/grammar/rule.js';
import type { PlacementJSON } from '../../shared/match/match.js';
import type { Shape } from '../../shared/shape/shape.js';
import { PENS, type Layer } from '../canvas/paint.js';
import { sketchOf } from '../canvas/sketch.js';
import type { FoundMatch, SearchResult } from '../search/messages.js';
import { Searcher } from '../search/searcher.js';
import type { Choices } from '../tools/apply.js';
import type { Session } from './session.svelte.js';

interface Variant {
  readonly placement: PlacementJSON;
  readonly left: Shape;
  readonly right: Shape;
}

/** The transformations of a match that give different results. */
function variantsOf(rule: Rule, { placements }: FoundMatch): Variant[] {
  const variants: Variant[] = [];
  for (const placement of placements) {
    const sides = rule.place(placement);
    if (typeof sides !== 'string' && !variants.some(({ right }) => right.equals(sides.right)))
      variants.push({ placement, ...sides });
  }
  return variants;
}

const wrap = (index: number, length: number): number => (length > 0 ? ((index % length) + length) % length : 0);

/** How many matches each rule has, and for the active rule, which of them is chosen. */
export class Matching implements Choices {
  readonly results = new SvelteMap<string, SearchResult>();
  #active = $state<string>();
  #index = $state(0);
  #variant = $state(0);
  readonly #session: Session;

  readonly rule = $derived.by(() => (this.#active === undefined ? undefined : this.#session.rules.get(this.#active)));
  readonly result = $derived(this.#active === undefined ? undefined : this.results.get(this.#active));
  readonly matches = $derived((this.rule && this.result?.matches) ?? []);
  readonly index = $derived(wrap(this.#index, this.matches.length));
  readonly variants = $derived(
    this.rule && this.matches.length > 0 ? variantsOf(this.rule, this.matches[this.index]) : [],
  );
  readonly variant = $derived(wrap(this.#variant, this.variants.length));

  /** All the matches, to be painted under the shape. */
  readonly glow: Layer[] = $derived(this.matches.map(({ sketch }) => ({ sketch, pen: PENS.match })));

  /** What would stay, go and come at the chosen match. */
  readonly preview: Layer[] = $derived.by(() => {
    const chosen = this.variants.at(this.variant);
    if (!chosen) return [];
    const { left, right } = chosen;
    return [
      { sketch: sketchOf(right.difference(left)), pen: PENS.coming },
      { sketch: sketchOf(left.product(right)), pen: PENS.chosen },
      { sketch: sketchOf(left.difference(right)), pen: PENS.going },
    ];
  });

  /** Made while a component starts, and searches as long as that lives. */
  constructor(session: Session) {
    this.#session = session;
    const searcher = new Searcher(
      (result) => this.results.set(result.rule, result),
      () => session.tell('The search for matches has failed. Reload the page to start it again.'),
    );
    $effect(() => searcher.search(session.shape, session.rules, this.#active));
    $effect(() => () => searcher.close());
  }

  get active(): string | undefined {
    return this.#active;
  }

  set active(id: string | undefined) {
    [this.#active, this.#index, this.#variant] = [id, 0, 0];
  }

  choose(index: number): void {
    this.#index = index;
  }

  turn(by: number): void {
    this.#variant = this.variant + by;
  }

  apply(): void {
    const chosen = this.variants.at(this.variant);
    if (!chosen || this.#active === undefined || !this.#session.canEdit) return;
    this.#session.send({ type: 'apply', rule: this.#active, ...chosen.placement });
  }
}
