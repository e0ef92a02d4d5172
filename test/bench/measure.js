const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median time of each task, in milliseconds. A task sets up, and returns the function to time. The tasks take
 * turns, so that a machine which speeds up or slows down does so for all, and the first round only warms up.
 */
export function compare(tasks, rounds = 9) {
  const times = tasks.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    tasks.forEach((task, i) => {
      const run = task();
      // Twice, so that what the set-up made has left the young generation, and is not moved in the timed part.
      for (const type of ['minor', 'minor']) globalThis.gc({ type });
      const start = performance.now();
      run();
      if (round > 0) times[i].push(performance.now() - start);
    });
  }
  return times.map(median);
}

/** The bytes of heap that a value holds on to. */
export function retainedBy(make) {
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const value = make();
  globalThis.gc();
  return { bytes: process.memoryUsage().heapUsed - before, value };
}

export function duration(ms) {
  const [value, unit] = ms < 1 ? [ms * 1000, 'µs'] : ms < 1000 ? [ms, 'ms'] : [ms / 1000, 's'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

/** Whole numbers below a size, the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return (size) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * size);
}
