// `npm run bench [WORD]` runs the benchmarks whose names hold the word. They measure the build, as users get it.
import { cpus } from 'node:os';
import * as algebra from './algebra.js';
import * as bodies from './bodies.js';
import * as recognition from './recognition.js';

const [word = ''] = process.argv.slice(2);
const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
for (const [suite, benchmarks] of Object.entries({ algebra, bodies, recognition })) {
  for (const [name, run] of Object.entries(benchmarks)) {
    if (!`${suite}/${name}`.includes(word)) continue;
    for (const { what, value, unit, atMost, atLeast, detail = '' } of run()) {
      const isMet = value > 0 && !(value > atMost) && !(value < atLeast);
      const target = atMost ? `at most ${figure(atMost)}` : atLeast && `at least ${figure(atLeast)}`;
      console.log(
        `${suite}/${name}: ${what}\n  ${figure(value)}${unit}${target ? ` (${target}: ${isMet ? 'met' : 'MISSED'})` : ''}  ${detail}`,
      );
    }
  }
}
