import { Grammar } from '../grammar/grammar.js';
import { openingHistory } from '../history/derive.js';
import { History } from '../history/history.js';
import { count } from '../input/error.js';
import { isRecord } from '../input/validate.js';
import { Shape } from '../shape/shape.js';

/** What a file can hold. Each can stand in for the others, with some loss. */
export type Content = Shape | Grammar | History;

/** A grammar's initial shape, or a history's last. */
export function asShape(content: Content): Shape {
  return content instanceof Shape ? content : content instanceof Grammar ? content.initial : content.shape;
}

/** How many events come before the first that applies a rule. */
function openingLength({ events }: History): number {
  const first = events.findIndex(
    ({ op, outcome }) => outcome === 'applied' && isRecord(op) && typeof op.rule === 'string',
  );
  return first < 0 ? events.length : first;
}

/** A shape with no rules, or a history's rules with its shape from before any of them was applied. */
export function asGrammar(content: Content): Grammar {
  if (content instanceof History)
    return new Grammar(content.shapeAt(openingLength(content)), [...content.rules.values()]);
  return content instanceof Grammar ? content : new Grammar(content, []);
}

/** For a shape or a grammar, the history that defines its rules and draws its shape. */
export function asHistory(content: Content): History {
  return content instanceof History ? content : openingHistory(asGrammar(content));
}

export type ContentKind = 'shape' | 'grammar' | 'history';

/** What goes when content is taken as another kind. */
export function lossesAs(kind: ContentKind, content: Content): string[] {
  const losses: string[] = [];
  if (content instanceof Shape) return losses;
  const rules = content instanceof Grammar ? content.rules.length : content.rules.size;
  if (kind === 'shape' && rules > 0) losses.push(count(rules, 'rule'));
  if (content instanceof History && kind !== 'history' && content.seq > 0) {
    const kept = kind === 'shape' ? 'the last shape is' : 'the rules and the shape that they start from are';
    losses.push(`the history of ${count(content.seq, 'event')}: only ${kept} kept`);
  }
  if (content instanceof Grammar && kind !== 'grammar' && (content.name || content.description)) {
    losses.push(
      `the grammar's ${content.name ? 'name' : 'description'}${content.name && content.description && ' and description'}`,
    );
  }
  return losses;
}
