// Builds the library, the server and the studio into dist/. It prints only problems, because `npm pack --json` and
// `npm start` run it, and programs read their standard output.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc], { stdio: ['ignore', 2, 2] });
chmodSync('dist/server/cli/main.js', 0o755);
await build({ logLevel: 'warn' });
