import Database from 'better-sqlite3';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SqliteStore } from '../../../server/store/sqlite.js';
import { History } from '../../../shared/index.js';
import { spawnServer } from '../../support/command.js';
import { draw, shape } from '../../support/notation.js';
import { makeRoom, stockClient, testServer } from '../../support/rooms.js';
import { scratch } from '../../support/scratch.js';

describe('a server that is killed', () => {
  it('comes back with every acknowledged event, and a stock client goes on with its document', async () => {
    const data = scratch();
    let server = await spawnServer(data);
    const room = await makeRoom(server);
    const client = stockClient(room);
    let sent = 0;
    const load = setInterval(() => sent < 20_000 && client.ops.set(`op${sent}`, draw(`${sent},0 ${++sent},0`)), 1);
    onTestFinished(() => clearInterval(load));
    for (let round = 0; round < 3; round++) {
      const target = client.ledger.size + 100;
      await expect.poll(() => client.ledger.size).toBeGreaterThan(target);
      await server.stop('SIGKILL');
      const acknowledged = client.ledger.toJSON();
      // Read with no client able to send anything again.
      const offline = await spawnServer(data);
      const response = await fetch(`${offline.url}/api/rooms/${room.id}/history`, {
        headers: { authorization: `Bearer ${room.tokens.view}` },
      });
      const stored = (await response.text())
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      for (const [id, entry] of Object.entries(acknowledged)) expect(stored[entry.seq]).toEqual({ id, ...entry });
      await offline.stop('SIGKILL');
      server = await spawnServer(data, server.port);
    }
    clearInterval(load);
    await client.verdict(`op${sent - 1}`);
    const events = await room.events();
    expect(events.map(({ id }) => id)).toEqual(Array.from({ length: sent }, (_, i) => `op${i}`));
    expect(History.replay(events).shape.digest).toBe(shape(`0,0 ${sent},0`).digest);
  });
});

describe('a signal', () => {
  it.each(['SIGINT', 'SIGTERM'])('%s stops the server cleanly, with a client connected', async (signal) => {
    const server = await spawnServer(scratch());
    const client = stockClient(await makeRoom(server));
    await client.send('x', draw(''));
    const closed = new Promise((resolve) => client.provider.once('connection-close', resolve));
    expect(await server.stop(signal)).toEqual([0, null]);
    expect((await closed).code).toBe(1001);
  });
});

describe('a verdict', () => {
  function intercept(instead) {
    const { commit } = SqliteStore.prototype;
    const spy = vi.spyOn(SqliteStore.prototype, 'commit').mockImplementation(async function (...args) {
      await instead();
      return commit.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
    return spy;
  }

  it('reaches no peer, joiner or request before its commit', async () => {
    const room = await makeRoom(await testServer());
    const [writer, watcher] = [stockClient(room), stockClient(room)];
    await Promise.all([writer.synced(), watcher.synced()]);
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const spy = intercept(() => finished);
    writer.ops.set('x', draw('a@0,0'));
    await expect.poll(() => spy.mock.calls.length).toBe(1);
    const [joiner, request] = [stockClient(room), room.info()];
    expect(await Promise.race([request, setTimeout(300, 'waiting')])).toBe('waiting');
    expect([writer, watcher, joiner].map(({ ledger }) => ledger.size)).toEqual([0, 0, 0]);
    finish();
    expect([(await joiner.verdict('x')).seq, (await watcher.verdict('x')).seq, (await request).seq]).toEqual([1, 1, 1]);
  });

  it('is not given while the store cannot write, and is once it can', async () => {
    const room = await makeRoom(await testServer());
    const client = stockClient(room);
    const spy = intercept(() => Promise.reject(new Error('the disk is full')));
    client.ops.set('x', draw('a@0,0'));
    await expect.poll(() => spy.mock.calls.length).toBeGreaterThan(1);
    expect(client.ledger.size).toBe(0);
    spy.mockRestore();
    expect(await client.verdict('x')).toMatchObject({ seq: 1, outcome: 'applied' });
    expect(await room.events()).toHaveLength(1);
  });
});

describe('a store that cannot be used', () => {
  it('is refused if a newer version wrote it', async () => {
    const data = scratch();
    const db = new Database(join(data, 'iceray.sqlite'));
    db.pragma('user_version = 99');
    db.close();
    await expect(testServer({ data })).rejects.toThrow(
      /iceray.sqlite: cannot open the store: it has version 99, from a newer Iceray/,
    );
  });

  it('is refused if it is no database', async () => {
    const data = scratch();
    writeFileSync(join(data, 'iceray.sqlite'), 'not a database, but long enough to be taken for a damaged one');
    await expect(testServer({ data })).rejects.toThrow(/iceray.sqlite: cannot open the store/);
  });
});
