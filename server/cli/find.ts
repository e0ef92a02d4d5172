import { Option, type Command } from 'commander';
import { asShape, type Content } from '../../shared/exchange/content.js';
import { formatJSON } from '../../shared/exchange/json-text.js';
import { Grammar } from '../../shared/grammar/grammar.js';
import { count } from '../../shared/input/error.js';
import { TRANSFORM_CLASSES, type TransformClass } from '../../shared/match/classes.js';
import { findMatches, type Search } from '../../shared/match/search.js';
import { Shape } from '../../shared/shape/shape.js';
import { read, warn, write, type FileFlags } from './files.js';
import { readingAndWriting, withExamples } from './options.js';

interface FindFlags extends FileFlags {
  under?: TransformClass;
  json?: boolean;
}

/** A file that holds one rule and nothing else stands for the rule's left side. */
function searchFor(part: Content, shape: Shape, { under }: FindFlags): Search {
  const rule = part instanceof Grammar && part.initial.isEmpty && part.rules.length === 1 ? part.rules[0] : undefined;
  return findMatches(rule?.left ?? asShape(part), shape, { under: under ?? rule?.under });
}

function find(partPath: string, shapePath: string, flags: FindFlags): void {
  const search = searchFor(read(partPath, flags), asShape(read(shapePath, flags)), flags);
  const counts = { subshapes: 0, transformations: 0, indeterminate: search.indeterminate };
  const matches = [];
  let found = Shape.EMPTY;
  for (const match of search) {
    counts.subshapes++;
    counts.transformations += match.transforms.length;
    if (flags.output !== undefined) found = found.sum(match.subshape);
    else if (!flags.json) matches.push({ subshape: match.subshape.toJSON(), transforms: match.transforms });
  }
  if (flags.output !== undefined) write(found, flags);
  if (flags.json) return void process.stdout.write(`${JSON.stringify(counts)}\n`);
  if (flags.output === undefined) process.stdout.write(`${formatJSON({ ...counts, matches })}\n`);
  const family = search.indeterminate ? '; the part does not fix a transformation, so only natural matches count' : '';
  warn(`${count(counts.subshapes, 'subshape')}, by ${count(counts.transformations, 'transformation')}${family}`);
}

export function addFind(program: Command): void {
  const command = program
    .command('find')
    .description('list every place where a part fits in a shape; with -o, write the sum of them')
    .argument('<part>', 'the shape to look for, or a file with one rule')
    .argument('<shape>', 'the shape to look in')
    .addOption(
      new Option('--under <class>', 'the transformations to allow (default: similarity)').choices(TRANSFORM_CLASSES),
    )
    .option('--json', 'print only the counts')
    .action(find);
  withExamples(readingAndWriting(command), 'examples/square.json examples/two-squares.json --json');
}
