import type { Graph, GraphEdge, GraphNode } from '../match/graphs.js';
import type { PositionJSON } from '../shape/json.js';

/** Graphviz gives a meaning to backslashes and to entities such as `&amp;`, even in quotes. */
function quoted(text: string): string {
  const plain = text.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${plain.replaceAll('\n', '\\n').replace(/\p{Cc}/gu, '\ufffd')}"`;
}

const position = (at: PositionJSON): string => `(${at.join(', ')})`;

function nodeLine({ id, at, labels = [], lines = [] }: GraphNode): string {
  const rows = at ? [position(at), ...labels] : lines.map(({ from, to }) => `${position(from)} – ${position(to)}`);
  return `${id} [label=${quoted(rows.join('\n'))}${at ? '' : ', shape=box'}];`;
}

const STYLES = { full: 'solid', partial: 'dashed', empty: 'dotted', parallel: 'dotted' };

function edgeLine({ from, to, line, kind, crossing, order }: GraphEdge, arrow: string): string {
  const attributes = kind
    ? ` [label="${order}: ${kind} ×${crossing}", style=${STYLES[kind]}]`
    : line === undefined
      ? ''
      : ` [label="${line}"]`;
  return `${from} ${arrow} ${to}${attributes};`;
}

/** A graph in the language of Graphviz. Only the inverted graph is directed. */
export function graphToDOT({ kind, nodes, edges }: Graph): string {
  const [keyword, arrow] = kind === 'inverted' ? ['digraph', '->'] : ['graph', '--'];
  const body = [...nodes.map(nodeLine), ...edges.map((edge) => edgeLine(edge, arrow))];
  return `${keyword} ${quoted(kind)} {\n${body.map((line) => `  ${line}\n`).join('')}}\n`;
}
