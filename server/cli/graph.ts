import { Option, type Command } from 'commander';
import { extname } from 'node:path';
import { asShape } from '../../shared/exchange/content.js';
import { graphToDOT } from '../../shared/exchange/dot.js';
import { formatJSON } from '../../shared/exchange/json-text.js';
import { inPlace, InputError } from '../../shared/input/error.js';
import { HEURISTICS } from '../../shared/match/crossings.js';
import { GRAPH_KINDS, shapeGraph, type GraphOptions } from '../../shared/match/graphs.js';
import { emit, read, type FileFlags } from './files.js';
import { reading, withExamples } from './options.js';

const FORMATS = new Map(Object.entries({ '.json': 'json', '.dot': 'dot', '.gv': 'dot' }));

function graph(
  path: string,
  { output, format, kind, crossings, ...flags }: FileFlags & GraphOptions & { format?: string },
): void {
  format ??= output === undefined ? 'json' : FORMATS.get(extname(output).toLowerCase());
  if (!format) throw new InputError('a graph is written as .json, .dot or .gv; or give --format', output);
  const shape = asShape(read(path, flags));
  const result = inPlace(path, () => shapeGraph(shape, { kind, crossings }));
  emit(format === 'dot' ? graphToDOT(result) : `${formatJSON(result)}\n`, output);
}

export function addGraph(program: Command): void {
  const command = program
    .command('graph')
    .description('write a shape as one of five graphs, in JSON or for Graphviz')
    .argument('<shape>', 'the shape')
    .addOption(new Option('--kind <kind>', 'which graph').choices(GRAPH_KINDS).default('inverted'))
    .addOption(
      new Option('--crossings <heuristic>', 'for the inverted graph, which crossings to take (default: all)').choices(
        HEURISTICS,
      ),
    )
    .addOption(new Option('--format <format>', 'by default that of the output file, or json').choices(['json', 'dot']))
    .option('-o, --output <file>', 'write to a .json or .dot file, not to standard output')
    .action(graph);
  withExamples(reading(command), 'examples/two-squares.json --kind direct -o squares.dot');
}
