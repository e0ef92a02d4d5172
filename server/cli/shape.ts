import { Argument, type Command } from 'commander';
import { asShape } from '../../shared/exchange/content.js';
import { read, write, type FileFlags } from './files.js';
import { readingAndWriting, withExamples } from './options.js';

const OPERATIONS = ['sum', 'difference', 'product', 'xor'] as const;

export function addShape(program: Command): void {
  const command = program
    .command('shape')
    .description('combine two shapes, and print the canonical result')
    .addArgument(new Argument('<operation>', 'what to work out').choices(OPERATIONS))
    .argument('<a>', 'the first shape')
    .argument('<b>', 'the second shape')
    .action((operation: (typeof OPERATIONS)[number], a: string, b: string, flags: FileFlags) => {
      write(asShape(read(a, flags))[operation](asShape(read(b, flags))), flags);
    });
  withExamples(readingAndWriting(command), 'difference examples/two-squares.json examples/square.json');
}
