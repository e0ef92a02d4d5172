import type { Command } from 'commander';
import { asGrammar } from '../../shared/exchange/content.js';
import { derive, openingOperations } from '../../shared/history/derive.js';
import { count, InputError } from '../../shared/input/error.js';
import { keepsHistory, read, warn, write, type FileFlags } from './files.js';
import { anyWholeNumber, readingAndWriting, withExamples } from './options.js';

function run(path: string, flags: FileFlags & { steps: number; seed: string }): void {
  const grammar = asGrammar(read(path, flags));
  if (grammar.rules.length === 0) throw new InputError('the file has no rules to apply', path);
  const history = derive(grammar, { steps: flags.steps, seed: flags.seed });
  const steps = history.seq - openingOperations(grammar).length;
  if (steps < flags.steps) warn(`stopped after ${count(steps, 'step')} of ${flags.steps}: no rule applies`);
  write(keepsHistory(flags) ? history : history.shape, flags);
}

export function addDerive(program: Command): void {
  const command = program
    .command('derive')
    .description('apply rules at random, and print the last shape; -o FILE.ndjson keeps the history')
    .argument('<grammar>', 'the rules and the initial shape')
    .option('--steps <n>', 'how many rules to apply', anyWholeNumber, 10)
    .option('--seed <seed>', 'any text; the same seed gives the same design', '1')
    .action(run);
  withExamples(readingAndWriting(command), 'examples/shifted-squares.json --steps 12 --seed 7 -o design.ndjson');
}
