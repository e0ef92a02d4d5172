import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocket, WebSocketServer } from 'ws';
import { CLOSE } from '../../shared/history/document.js';
import { FOREIGN_ORIGIN, isAllowedOrigin } from '../http/origin.js';
import type { Monitor } from '../monitor.js';
import { authorize, authorOf, Refusal } from '../rooms/access.js';
import type { Peer } from '../rooms/peer.js';
import { TRY_AGAIN, type Room } from '../rooms/room.js';
import { roomIdOf, type Rooms } from '../rooms/rooms.js';
import { presenceFrame, readMessage, type Message } from './protocol.js';

export const MAX_FRAME_BYTES = 16 * 1024 * 1024;
/** With more than this waiting to be decided, a socket is not read until the room catches up. */
const MAX_WAITING_BYTES = 1024 * 1024;
/** A reader that is this far behind is dropped. It loses nothing: it catches up when it comes back. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
/** A stock client gives up after 30 seconds without a data message, and pings do not count. */
const HEARTBEAT_MS = 10_000;
/** Heartbeats in a row that may go unanswered. */
const PATIENCE = 6;
const GOODBYE_MS = 1000;
const [GOING_AWAY, TOO_BIG] = [1001, 1009];

class Socket extends WebSocket {
  silence = 0;

  /** `ws` closes with the standard code, after which a stock client would send the same frame for ever. */
  override close(code?: number, reason?: string | Buffer): void {
    if (code === TOO_BIG) super.close(CLOSE.tooLarge, `a frame is past the limit of ${MAX_FRAME_BYTES} bytes`);
    else super.close(code, reason);
  }
}

/** The y-websocket endpoint, `/sync/DOCUMENT?token=…&key=…`. */
export class Sockets {
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES, WebSocket: Socket });
  readonly #heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS).unref();

  constructor(
    private readonly rooms: Rooms,
    private readonly monitor: Monitor,
    private readonly origins: readonly string[],
  ) {}

  /** Even a socket that will be refused is opened first: a close code is the only "no" that stops a stock client. */
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', ({ message }) => this.monitor.log.debug({ reason: message }, 'socket error'));
      socket.on('pong', () => (socket.silence = 0));
      // Nothing is read until there is a room to hand it to.
      socket.pause();
      this.#admit(socket, request)
        .catch((error: unknown) => {
          if (error instanceof Refusal) return socket.close(4000 + error.status, error.message);
          this.monitor.log.error({ err: error }, 'a socket could not join its room');
          socket.close(TRY_AGAIN, 'the room could not be opened');
        })
        .finally(() => socket.resume());
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#heartbeat);
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#server.clients) socket.close(GOING_AWAY, 'the server is stopping');
    const timer = setTimeout(() => this.#server.clients.forEach((socket) => socket.terminate()), GOODBYE_MS);
    await closed;
    clearTimeout(timer);
  }

  async #admit(socket: Socket, { url = '', headers }: IncomingMessage): Promise<void> {
    if (!isAllowedOrigin(headers.origin, headers.host, this.origins)) throw new Refusal(403, FOREIGN_ORIGIN);
    const [, document, query] = /^\/sync\/([^/?]+)(?:\?(.*))?$/.exec(url) ?? [];
    if (!document) throw new Refusal(404, 'expected /sync/DOCUMENT');
    const params = new URLSearchParams(query);
    const token = params.get('token') ?? '';
    const { record, role } = await authorize(this.rooms.store, roomIdOf(document), token);
    if (document !== record.document)
      throw new Refusal(410, 'this is not the current document: ask GET /api/rooms/:id');
    const { room, release } = await this.rooms.lease(record);
    if (socket.readyState !== WebSocket.OPEN) return release();
    const peer: Peer = {
      role,
      author: authorOf(params.get('key') || token),
      send: (frame) => (socket.bufferedAmount > MAX_BACKLOG_BYTES ? socket.terminate() : socket.send(frame)),
      close: (code, reason) => socket.close(code, reason),
    };
    this.monitor.sockets.inc();
    socket.once('close', () => {
      this.monitor.sockets.dec();
      room.leave(peer);
      release();
    });
    listen(socket, room, peer);
    await room.join(peer);
  }

  #beat(): void {
    for (const socket of this.#server.clients) {
      if (socket.silence++ >= PATIENCE) socket.terminate();
      else if (socket.readyState === WebSocket.OPEN) {
        socket.ping();
        socket.send(presenceFrame([]));
      }
    }
  }
}

function listen(socket: Socket, room: Room, peer: Peer): void {
  let waiting = 0;
  socket.on('message', (frame: Buffer) => {
    if (socket.readyState !== WebSocket.OPEN) return;
    socket.silence = 0;
    let message: Message;
    try {
      message = readMessage(frame);
    } catch {
      return socket.close(CLOSE.malformed, 'malformed frame');
    }
    if ((waiting += frame.length) > MAX_WAITING_BYTES) socket.pause();
    room
      .receive(peer, message)
      .catch(() => socket.close(TRY_AGAIN, 'the room could not be stored'))
      .finally(() => {
        if ((waiting -= frame.length) <= MAX_WAITING_BYTES && socket.isPaused) socket.resume();
      });
  });
}
