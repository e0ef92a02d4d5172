import { Rule } from '../../shared/grammar/rule.js';
import { compareMatches, type Match } from '../../shared/match/match.js';
import { ShapeGraph } from '../../shared/match/shape-graph.js';
import { Shape } from '../../shared/shape/shape.js';
import { sketchOf } from '../canvas/sketch.js';
import { MAX_MATCHES, type SearchRequest, type SearchResult } from './messages.js';

/** How long the worker goes on before it looks for a newer request. */
const SLICE_MS = 20;

const graph = new ShapeGraph(Shape.EMPTY);
let rules = new Map<string, Rule>();
let latest = 0;

async function search({ serial, active }: SearchRequest): Promise<void> {
  let deadline = 0;
  for (const [id, rule] of [...rules].sort(([a], [b]) => Number(b === active) - Number(a === active))) {
    const found: Match[] = [];
    for (const match of rule.matcher.search(graph)) {
      if (match && found.push(match) > MAX_MATCHES) break;
      if (performance.now() < deadline) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (serial !== latest) return;
      deadline = performance.now() + SLICE_MS;
    }
    const kept = found.slice(0, MAX_MATCHES);
    postMessage({
      serial,
      rule: id,
      count: kept.length,
      isComplete: found.length <= MAX_MATCHES,
      indeterminate: rule.matcher.isIndeterminateIn(graph.shape),
      matches:
        id === active
          ? kept
              .sort(compareMatches)
              .map(({ subshape, transforms }) => ({ sketch: sketchOf(subshape.elements()), transforms }))
          : undefined,
    } satisfies SearchResult);
  }
}

addEventListener('message', ({ data }: MessageEvent<SearchRequest>) => {
  latest = data.serial;
  graph.moveTo(graph.shape.difference(Shape.fromJSON(data.erase)).sum(Shape.fromJSON(data.draw)));
  rules = new Map(data.rules.map(([id, json]) => [id, (!json && rules.get(id)) || Rule.fromJSON(json)]));
  void search(data);
});
