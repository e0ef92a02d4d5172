import { expect, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { WebsocketProvider } from 'y-websocket';
import * as Y from 'yjs';
import { startServer } from '../../server/index.js';
import { scratch } from './scratch.js';

/** A server in this process, which stops with the test. */
export async function testServer(options = {}) {
  const server = await startServer({ port: 0, data: options.data ?? scratch(), logLevel: 'silent', ...options });
  onTestFinished(() => server.close());
  return server;
}

/** A room, made and read with plain HTTP. */
export async function makeRoom({ url }, grammar) {
  const response = await fetch(`${url}/api/rooms`, { method: 'POST', body: grammar && JSON.stringify(grammar) });
  expect(response.status).toBe(201);
  const { id, tokens } = await response.json();
  const get = (path = '', token = tokens.view) =>
    fetch(`${url}/api/rooms/${id}${path}`, { headers: { authorization: `Bearer ${token}` } });
  const info = async () => (await get()).json();
  const events = async () =>
    (await (await get('/history')).text())
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => JSON.parse(line));
  const { document } = await info();
  return { url, id, tokens, document, get, info, events, link: (role = 'edit') => `${url}/r/${id}#${tokens[role]}` };
}

/** An unmodified y-websocket client. */
export function stockClient({ url, document, tokens }, params = {}) {
  const doc = new Y.Doc();
  const options = {
    params: { token: tokens.edit, ...params },
    WebSocketPolyfill: WebSocket,
    disableBc: true,
    maxBackoffTime: 200,
  };
  const provider = new WebsocketProvider(`${url.replace('http', 'ws')}/sync`, document, doc, options);
  onTestFinished(() => (provider.destroy(), doc.destroy()));
  const [ops, ledger] = [doc.getMap('ops'), doc.getMap('ledger')];
  async function verdict(id) {
    await expect.poll(() => ledger.has(id)).toBe(true);
    return ledger.get(id);
  }
  return {
    doc,
    provider,
    ops,
    ledger,
    verdict,
    send: (id, op) => (ops.set(id, op), verdict(id)),
    synced: () => expect.poll(() => provider.synced).toBe(true),
    closed: new Promise((resolve) => provider.on('closed', resolve)),
  };
}

/** A bare socket, for frames that no client would send. */
export function bareSocket({ url, document, tokens }, options = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/sync/${document}?token=${tokens.edit}`, options);
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  return {
    socket,
    opened: new Promise((resolve) => socket.on('open', resolve)),
    closed: new Promise((resolve) => socket.on('close', resolve)),
  };
}
