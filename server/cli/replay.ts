import type { Command } from 'commander';
import { asHistory } from '../../shared/exchange/content.js';
import { History } from '../../shared/history/history.js';
import { inPlace } from '../../shared/input/error.js';
import { keepsHistory, read, write, type FileFlags } from './files.js';
import { anyWholeNumber, readingAndWriting, withExamples } from './options.js';

function replay(path: string, flags: FileFlags & { at?: number }): void {
  const history = asHistory(read(path, flags));
  const { at = history.seq } = flags;
  const shape = inPlace(path, () => history.shapeAt(at));
  write(keepsHistory(flags) ? History.replay(history.events.slice(0, at)) : shape, flags);
}

export function addReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('recompute every applied event, check its digest, and print the shape')
    .argument('<history>', 'a .ndjson or .drv file')
    .option('--at <seq>', 'print the shape after this event, not the last', anyWholeNumber)
    .action(replay);
  withExamples(readingAndWriting(command), 'design.ndjson --at 5 -o step.svg');
}
