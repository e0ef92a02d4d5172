import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** The package's own folder, whether this runs from the source or from the build. */
export const PACKAGE_ROOT = dirname(require.resolve('iceray/package.json'));

export const { version: VERSION } = require('iceray/package.json') as { version: string };
