import { describe, expect, it } from 'vitest';
import { derive, formatFile, Grammar, History, Rule, Shape } from '../../../shared/index.js';
import { json, move, rule, shape, SHIFT, square, TWO_SQUARES } from '../../support/notation.js';

describe('applying a rule', () => {
  it.each([
    ['to an emergent square', SHIFT, TWO_SQUARES, move(1, 1, '1/2'), `${TWO_SQUARES}; ${square(1.5, 1.5, 1)}`],
    ['with an empty left side', rule('', '0,0 1,0'), '', move(3, 4, 2), '3,4 5,4'],
    [
      'with an empty right side',
      rule(square(0, 0, 1), ''),
      TWO_SQUARES,
      move(1, 1),
      '2,1 2,0 0,0 0,2 1,2 1,3 3,3 3,1 2,1',
    ],
    [
      'to any member of a family',
      rule('0,0 1,0', 'a@0,1'),
      '0,0 9,0',
      move('1/3', 0, 2),
      '0,0 1/3,0; 7/3,0 9,0; a@1/3,2',
    ],
  ])('%s', (_, definition, before, transform, after) => {
    const made = Rule.fromJSON(JSON.parse(JSON.stringify(Rule.fromJSON(definition))));
    expect(made.apply(shape(before), { transform }).shape.toJSON()).toEqual(shape(after).toJSON());
  });

  // prettier-ignore
  it.each([
    ['translation', [[0, -1, 2], [1, 0, 0], [0, 0, 1]], 'the matrix is an isometry, not a translation'],
    ['isometry', move(1, 1, '1/2'), 'the matrix is a similarity, not an isometry'],
    ['similarity', [[1, 0, 0], [0, 2, 0], [0, 0, 1]], 'the matrix is an affine map, not a similarity'],
    ['similarity', [[1, '3/5', 0], [0, '4/5', 0], [0, 0, 1]], 'the matrix is an affine map, not a similarity'],
    ['affine', [[1, 0, 0], [0, 1, 0], [1, 0, 1]], 'the matrix is a projection, not an affine map'],
    ['similarity', move(0, 0, 0), 'the matrix is singular'],
    ['similarity', move(5, 5), 'does not match there: the shape lacks the line from (5, 5) to (5, 7)'],
  ])('is refused under %s for matrix %#', (under, transform, reason) => {
    const result = Rule.fromJSON({ ...SHIFT, under }).apply(shape(TWO_SQUARES), { transform });
    expect(result).toEqual({ outcome: 'rejected', reason: expect.stringContaining(reason) });
    expect(result.reason).toContain('rule "shift"');
  });

  it('offers an empty left side the identity', () => {
    expect([...Rule.fromJSON(rule('', '0,0 1,0')).matches(Shape.EMPTY)].map(({ transforms }) => transforms)).toEqual([
      [move(0, 0)],
    ]);
  });
});

describe('a grammar', () => {
  it.each([
    [{ format: 'iceray-grammar/2', programs: [] }, 'format: expected "iceray-grammar/1", found "iceray-grammar/2"'],
    [{ rules: [SHIFT, rule('0,0 0,0', '')] }, 'rules[1].left.lines[0]: the line has zero length'],
    [{ rules: [{ ...SHIFT, under: 'magic' }] }, 'rules[0].under: expected one of'],
    [{ initial: json('a@1/0,0') }, 'initial.points[0].at[0]: "1/0" has a zero denominator'],
  ])('names the place of fault %#', (input, message) => {
    expect(() => Grammar.fromJSON(input)).toThrow(message);
  });
});

describe('a random derivation', () => {
  const grammar = Grammar.fromJSON({
    initial: json(square(0, 0, 4)),
    rules: [SHIFT, rule(square(0, 0, 1), `${square(0, 0, 1)}; 0,0 1,1`)],
  });
  const text = (seed) => formatFile('.ndjson', derive(grammar, { steps: 8, seed })).text;

  it('gives the same bytes for the same seed, and others for another', () => {
    expect(text(7)).toBe(text('7'));
    expect(text(7)).not.toBe(text(8));
  });

  it('is an ordinary history that uses every rule', () => {
    const { events, shape: last } = derive(grammar, { steps: 12, seed: 1 });
    expect(events.map(({ op }) => op.type)).toEqual(['define', 'define', 'edit', ...Array(12).fill('apply')]);
    expect(new Set(events.slice(3).map(({ op }) => op.rule))).toEqual(new Set(['rule-1', 'rule-2']));
    expect(History.replay(JSON.parse(JSON.stringify(events))).shape.equals(last)).toBe(true);
  });

  it('reaches each of the four designs that one step allows', () => {
    const one = Grammar.fromJSON({ initial: json(square(0, 0, 4)), rules: [SHIFT] });
    const reached = new Set(Array.from({ length: 40 }, (_, seed) => derive(one, { steps: 1, seed }).shape.digest));
    const corners = [2, -2].flatMap((x) => [2, -2].map((y) => shape(`${square(0, 0, 4)}; ${square(x, y, 4)}`).digest));
    expect(reached).toEqual(new Set(corners));
  });

  it('ends when no rule applies', () => {
    const history = derive(Grammar.fromJSON({ initial: json('a@0,0 a@1,1'), rules: [rule('a@0,0', '')] }), {
      steps: 9,
      seed: 1,
    });
    expect([history.seq, history.shape.isEmpty]).toEqual([4, true]);
  });
});
