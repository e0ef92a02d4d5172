import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { Readable } from 'node:stream';
import { historyLines } from '../../shared/exchange/history-file.js';
import { parseJSON } from '../../shared/exchange/json-text.js';
import { decodeText } from '../../shared/exchange/text.js';
import { Grammar } from '../../shared/grammar/grammar.js';
import { admit, OPERATION_LIMITS } from '../../shared/history/admit.js';
import { withinBudget } from '../../shared/input/budget.js';
import { inField, inPlace, InputError, quote } from '../../shared/input/error.js';
import { authorize, Refusal, type Access } from '../rooms/access.js';
import type { Rooms } from '../rooms/rooms.js';

const MAX_BODY_BYTES = 16 * 1024 * 1024;

function readGrammar(body: Uint8Array): Grammar {
  const text = decodeText(body);
  const json = text.trim() ? parseJSON(text) : {};
  const { fault } = admit('', json, Infinity);
  if (fault) throw new InputError(fault);
  return withinBudget(OPERATION_LIMITS.work, () => Grammar.fromJSON(json));
}

/** The routes under `/api/rooms`. */
export function roomRoutes(rooms: Rooms): Hono {
  const access = (c: Context): Promise<Access> => {
    const token = /^Bearer\s+(\S+)\s*$/i.exec(c.req.header('authorization') ?? '')?.[1];
    return authorize(rooms.store, c.req.param('id') ?? '', token);
  };
  const limit = bodyLimit({
    maxSize: MAX_BODY_BYTES,
    onError: () => {
      throw new Refusal(413, `the body is past the limit of ${MAX_BODY_BYTES} bytes`);
    },
  });

  return new Hono()
    .post('/', limit, async (c) => {
      const body = new Uint8Array(await c.req.arrayBuffer());
      return c.json(await rooms.create(inPlace('the grammar', () => readGrammar(body))), 201);
    })
    .get('/:id', async (c) => {
      const { record, role } = await access(c);
      const state = await rooms.read(record, ({ seq, shape, rules }) => ({
        seq,
        digest: shape.digest,
        rules: [...rules].map(([id, rule]) => ({ id, ...rule.toJSON() })),
      }));
      return c.json({ ...record, role, ...state });
    })
    .get('/:id/shape', async (c) => {
      const { record } = await access(c);
      const at = c.req.query('at');
      if (at !== undefined && !/^\d+$/.test(at))
        throw new InputError(`expected a whole number, found ${quote(at)}`, 'at');
      const shape = await rooms.read(record, (history) =>
        inField('at', () => history.shapeAt(Number(at ?? history.seq))),
      );
      return c.json(shape.toJSON());
    })
    .get('/:id/history', async (c) => {
      const { record } = await access(c);
      const events = await rooms.read(record, (history) => [...history.events]);
      const body = Readable.toWeb(Readable.from(historyLines(events), { objectMode: false })) as ReadableStream;
      return c.body(body, 200, { 'content-type': 'application/x-ndjson; charset=utf-8' });
    });
}
