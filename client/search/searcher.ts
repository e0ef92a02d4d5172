import type { Rule } from '../../shared/grammar/rule.js';
import { Shape } from '../../shared/shape/shape.js';
import type { SearchRequest, SearchResult } from './messages.js';

/** Searches in a worker, so that drawing never waits. Only changes are sent, and only the newest results heard. */
export class Searcher {
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  #serial = 0;
  #shape = Shape.EMPTY;
  #rules: ReadonlyMap<string, Rule> = new Map();

  constructor(onresult: (result: SearchResult) => void, onfailure: () => void) {
    this.#worker.addEventListener(
      'message',
      ({ data }: MessageEvent<SearchResult>) => data.serial === this.#serial && onresult(data),
    );
    this.#worker.addEventListener('error', onfailure);
  }

  search(shape: Shape, rules: ReadonlyMap<string, Rule>, active: string | undefined): void {
    const [erase, draw] = this.#shape.changesTo(shape).map((elements) => Shape.of(elements).toJSON());
    this.#worker.postMessage({
      serial: ++this.#serial,
      erase,
      draw,
      bodies: shape.hasSameBodies(this.#shape) ? undefined : shape.bodies.toJSON(),
      rules: [...rules].map(([id, rule]) => [id, this.#rules.get(id) === rule ? undefined : rule.toJSON()]),
      active,
    } satisfies SearchRequest);
    [this.#shape, this.#rules] = [shape, rules];
  }

  close(): void {
    this.#worker.terminate();
  }
}
