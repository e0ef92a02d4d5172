import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { joinRoom } from '../../client/connection/index.js';
import { findMatches, Shape } from '../../shared/index.js';
import { seeded } from '../support/arbitraries.js';
import { iceray, ROOT } from '../support/command.js';
import { polygon, shape } from '../support/notation.js';
import { makeRoom, testServer } from '../support/rooms.js';
import { scratch } from '../support/scratch.js';

const GRAMMAR = JSON.parse(readFileSync(join(ROOT, 'examples/ice-ray.json'), 'utf8'));

it('the ice-ray grammar runs 500 steps in a room, and replays to the same digest', async () => {
  const made = await makeRoom(await testServer(), GRAMMAR);
  const room = await joinRoom(made.link());
  onTestFinished(() => room.close());
  const random = seeded(1977);
  const tracked = [...room.rules].map(([id, rule]) => ({ id, live: rule.track(room.shape) }));
  const share = () => `${4 + random.below(5)}/12`;
  for (let step = 0; step < 500; step++) {
    for (const { live } of tracked) live.update(room.shape);
    const { id, match } = random.pick(tracked.flatMap(({ id, live }) => [...live].map((match) => ({ id, match }))));
    const sent = room.send({
      type: 'apply',
      rule: id,
      ...random.pick(match.placements),
      parameters: { s: share(), t: share() },
    });
    expect((await room.verdict(sent)).reason).toBeUndefined();
  }
  const path = join(scratch(), 'ice.ndjson');
  writeFileSync(path, await (await made.get('/history')).text());
  const replayed = Shape.fromJSON(JSON.parse(iceray('replay', path).stdout));
  expect([replayed.digest, (await made.info()).digest]).toEqual([room.shape.digest, room.shape.digest]);
  // Every cut adds one line, and only ever splits an empty cell, so no two lines cross.
  expect(replayed.size).toBe(504);
  expect([...findMatches(shape('0,1 2,1; 1,0 1,2'), replayed, { under: 'topology', limit: 1 })]).toEqual([]);
  expect([...findMatches(shape(polygon(5)), replayed, { under: 'topology', convex: true, limit: 50 })]).toHaveLength(
    50,
  );
});
