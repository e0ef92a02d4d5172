import { Option, type Command } from 'commander';
import { read, write, type FileFlags } from './files.js';
import { reading, withExamples } from './options.js';

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('translate a file, and list what was lost on standard error')
    .argument('<in>', 'a .json, .ndjson, .is, .rul, .dat or .drv file')
    .argument('<out>', 'a .json, .ndjson or .svg file')
    .addOption(
      new Option(
        '--as <kind>',
        'what a .json file is to hold (default: a grammar for a grammar, else a shape)',
      ).choices(['shape', 'grammar']),
    )
    .action((input: string, output: string, flags: FileFlags) => {
      write(read(input, { ...flags, output }), { ...flags, output });
    });
  withExamples(reading(command), 'examples/two-squares.json two-squares.svg');
}
