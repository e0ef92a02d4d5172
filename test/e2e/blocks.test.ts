import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { joinRoom } from '../../client/connection/index.js';
import { parseFile, volumeOf } from '../../shared/index.js';
import { seeded } from '../support/arbitraries.js';
import { ROOT } from '../support/command.js';
import { shape } from '../support/notation.js';
import { makeRoom, testServer } from '../support/rooms.js';

/** Applies an example's rules in a room, checks that its history replays, and returns the shape before each step and last. */
async function runInRoom(name, steps) {
  const made = await makeRoom(
    await testServer(),
    JSON.parse(readFileSync(join(ROOT, `examples/${name}.json`), 'utf8')),
  );
  const room = await joinRoom(made.link());
  onTestFinished(() => room.close());
  const random = seeded(4);
  const applied = [];
  for (let step = 0; step < steps; step++) {
    const [id, rule] = random.pick([...room.rules]);
    const match = random.pick([...rule.matches(room.shape)]);
    applied.push(match.subshape);
    expect(
      (await room.verdict(room.send({ type: 'apply', rule: id, ...random.pick(match.placements) }))).reason,
    ).toBeUndefined();
  }
  const { content } = parseFile('.ndjson', await (await made.get('/history')).text());
  expect([content.shape.digest, (await made.info()).digest]).toEqual([room.shape.digest, room.shape.digest]);
  return { applied, last: room.shape };
}

it('Froebel blocks pile up in a room, and replay', async () => {
  const { applied, last } = await runInRoom('froebel-blocks', 10);
  expect(applied.map((block) => volumeOf(block).valueOf())).toEqual(Array(10).fill(64));
  expect([[...last.points()].length, [...last.solids()].length]).toEqual([1, 1]);
  expect(volumeOf(last).valueOf()).toBeGreaterThan(64 * 4);
});

it('a rule applies to a cube that nobody placed, in a room, and replays', async () => {
  const { applied, last } = await runInRoom('emergent-cube', 1);
  expect(applied[0].equals(shape('box -2,-2,0 2,2,4; core@0,0,2'))).toBe(true);
  // Two beams of 96, less the middle of the cube but for its four posts.
  expect(volumeOf(last).valueOf()).toBe(192 - 32 + 8);
});
