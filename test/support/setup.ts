import fc from 'fast-check';

// Seeded, so that a failure comes back. Set ICERAY_SEED to try other inputs.
fc.configureGlobal({ seed: Number(process.env.ICERAY_SEED ?? 1980) });
process.setMaxListeners(0);
