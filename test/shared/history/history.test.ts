import { describe, expect, it } from 'vitest';
import { admit } from '../../../shared/history/admit.js';
import { History } from '../../../shared/index.js';
import { draw, json, move, shape, SHIFT, square } from '../../support/notation.js';

function historyOf(...ops) {
  const history = new History();
  ops.forEach((op, i) => history.record(op, { id: `op${i + 1}`, author: 'me', time: '2026-01-01T00:00:00.000Z' }));
  return history;
}

const OPENING = [{ type: 'define', rule: SHIFT }, draw(square(0, 0, 2))];
const apply = (transform, rule = 'op1') => ({ type: 'apply', rule, transform });

describe('an operation', () => {
  it('erases before it draws', () => {
    const edit = { type: 'edit', requires: json('0,0 1,0'), erase: json('0,0 4,0'), draw: json('1,0 2,0') };
    expect(historyOf(draw('0,0 5,0'), edit).shape.toJSON()).toEqual(json('1,0 2,0; 4,0 5,0'));
  });

  it.each([
    [draw('0,0 1/0,1'), 'draw.lines[0].to[0]: "1/0" has a zero denominator'],
    [draw('1,1 1,1'), 'draw.lines[0]: the line has zero length'],
    [apply(move(0, 0, 0)), 'rule "shift": the matrix is singular'],
    [apply(move(0, 0), 'nobody'), 'unknown rule "nobody"'],
    [apply(move(0, 0), 'op2'), 'unknown rule "op2"'],
    [apply(undefined), 'transform: expected a list, found nothing'],
    [{ type: 'edit', rule: 'nobody' }, 'unknown rule "nobody"'],
    [
      { type: 'edit', requires: json('0,0 3,0'), draw: json('a@0,0') },
      'requires: the shape lacks the line from (2, 0) to (3, 0)',
    ],
    [{ type: 'edit', drew: {} }, 'unknown field "drew"'],
    [{ type: 'define', rule: { left: json('0,0 0,0') } }, 'rule.left.lines[0]: the line has zero length'],
    [{ type: 'define' }, 'rule: expected'],
    [{ type: 'toString' }, 'type: expected one of "define", "apply", "edit", found "toString"'],
    [null, 'expected an object, found null'],
  ])('%# is rejected with its cause and place, and changes nothing', (op, reason) => {
    const { events, rules } = historyOf(...OPENING, op);
    expect(events[2]).toMatchObject({
      seq: 3,
      outcome: 'rejected',
      reason: expect.stringContaining(reason),
      digest: events[1].digest,
    });
    expect([...rules.keys()]).toEqual(['op1']);
  });

  it('never applies twice', () => {
    const history = historyOf(...OPENING);
    expect(history.record(draw('a@0,0'), { id: 'op2', author: 'you', time: '' })).toBe(history.events[1]);
    expect(history.seq).toBe(2);
  });

  it('names a definition, which a later one of the same name does not replace', () => {
    const history = historyOf(...OPENING, { type: 'define', rule: { ...SHIFT, right: {} } }, apply(move(0, 0)));
    expect(history.shape.size).toBe(8);
  });
});

describe('admission', () => {
  const deep = Array.from({ length: 40 }).reduce((inner) => [inner], 0);

  it.each([
    [{ type: 'edit', draw: { lines: [{ from: [NaN, 0] }] } }, 'is not JSON: it holds NaN at draw.lines[0].from[0]'],
    [{ draw: new Uint8Array(2) }, 'it holds bytes at draw'],
    [{ draw: 5n }, 'it holds a bigint'],
    [new Map(), 'an object of a class'],
    [Object.create({ type: 'edit' }), 'an object of a class'],
    [undefined, 'it holds undefined'],
    [deep, 'limit of 32 levels'],
    [Array(4100).fill('x'.repeat(1000)), 'past the limit of 4000000'],
  ])('records what it cannot keep as null: %#', (op, fault) => {
    expect(admit('id', op)).toMatchObject({ op: null, fault: expect.stringContaining(fault) });
  });

  it('keeps an operation that is only past a limit of its parts', () => {
    const long = draw(`0,0 ${'1'.repeat(2001)},0`);
    expect(admit('id', long)).toMatchObject({
      op: long,
      fault: expect.stringContaining('2001 characters, past the limit of 2000'),
    });
    expect(admit('i'.repeat(65), draw('')).fault).toContain('past the limit of 64');
  });

  it('drops undefined fields, as JSON does', () => {
    expect(admit('i'.repeat(64), { type: 'edit', erase: undefined })).toStrictEqual({ op: { type: 'edit' }, size: 15 });
  });
});

describe('replay', () => {
  const { events } = historyOf(...OPENING, apply(move(9, 9)), apply(move(0, 0)));
  const changed = (seq, fields) => events.map((event) => (event.seq === seq ? { ...event, ...fields } : event));

  it('takes a rejection on trust', () => {
    expect(History.replay(changed(3, { op: draw('a@0,0') })).shape.digest).toBe(events[3].digest);
  });

  it('holds an applied event to no limit', () => {
    const history = historyOf(draw(`0,0 ${'1'.repeat(3000)},0`));
    expect(History.replay(history.events).shape.size).toBe(1);
  });

  it.each([
    [changed(4, { digest: events[1].digest }), 'event 4: wrong digest'],
    [changed(3, { digest: events[3].digest }), 'event 3: wrong digest'],
    [changed(3, { outcome: 'applied' }), 'event 3: it is recorded as applied, but does not apply'],
    [changed(4, { id: 'op2' }), 'event 4: the id "op2" is already that of event 2'],
    [events.toSpliced(2, 1), 'event 4: event 3 should come next'],
  ])('names the first wrong event: %#', (wrong, message) => {
    expect(() => History.replay(wrong)).toThrow(message);
  });

  it('goes back to any event', () => {
    const history = historyOf(...Array.from({ length: 100 }, (_, i) => draw(`${i},0 ${i + 1},0`)));
    for (let seq = 1; seq <= 100; seq++) expect(history.shapeAt(seq).equals(shape(`0,0 ${seq},0`))).toBe(true);
    expect(history.shapeAt(0).isEmpty).toBe(true);
    expect(() => history.shapeAt(101)).toThrow('there is no event 101: the history runs from 0 to 100');
  });
});
