import { InvalidArgumentError, type Command } from 'commander';

export function wholeNumber(text: string, most = Number.MAX_SAFE_INTEGER): number {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(
    most < Number.MAX_SAFE_INTEGER ? `Expected a whole number from 0 to ${most}.` : 'Expected a whole number.',
  );
}

/** For commander, which would pass an option's previous value as a second argument. */
export const anyWholeNumber = (text: string): number => wholeNumber(text);

export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  iceray ${command.name()} ${example}`);
  return command.addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines.join('\n')}`);
}

/** Adds the flags for reading files. */
export function reading(command: Command): Command {
  return command
    .option('--encoding <name>', 'of input that is not UTF-8 or UTF-16, such as windows-1252')
    .option('--strict', 'fail instead of warning, or of losing anything');
}

/** Adds the flags for reading files and writing a result. */
export function readingAndWriting(command: Command): Command {
  return reading(
    command.option('-o, --output <file>', 'write to a .json, .ndjson or .svg file, not to standard output'),
  );
}
