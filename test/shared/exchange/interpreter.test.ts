import { describe, expect, it } from 'vitest';
import { Grammar, parseFile } from '../../../shared/index.js';
import { json, shape, square, TWO_SQUARES } from '../../support/notation.js';

/** A shape in the interpreter's syntax. */
function block(name, text) {
  const { points = [], lines = [] } = json(text);
  const positions = [...lines.flatMap(({ from, to }) => [from, to]), ...points.map(({ at }) => at)];
  return [
    `shape ${name}`,
    'name',
    ...positions.map(([x, y, z = 0], i) => `coords ${i} ${x} ${y} ${z}`),
    ...lines.map((_, i) => `line ${i} ${2 * i} ${2 * i + 1}`),
    ...points.map(({ label }, i) => `point ${2 * lines.length + i} ${label}`),
  ].join('\n');
}

/** `rules` is `{ name: [left, right] }`, and each step `[rule, shape]`. */
function derivation(rules, start, ...steps) {
  return [
    block('start', start),
    ...Object.entries(rules).flatMap(([name, [left, right]]) => [
      block(`${name}_L`, left),
      block(`${name}_R`, right),
      `rule ${name} ${name}_L -> ${name}_R`,
    ]),
    'initial start',
    '# derivation record',
    block('start', start),
    ...steps.flatMap(([rule, after]) => [`rule ${rule}`, block('next', after)]),
  ].join('\n');
}

const SHIFTING = { shift: [square(0, 0, 2), TWO_SQUARES], mark: [square(0, 0, 2), `${square(0, 0, 2)}; a@1,1`] };

function recover(...args) {
  const { content, warnings } = parseFile('a.drv', derivation(...args));
  expect(content.shape.toJSON()).toEqual(shape(args.at(-1)[1]).toJSON());
  return { ops: content.events.filter(({ id }) => id.startsWith('step')).map(({ op }) => op), warnings };
}

describe('a derivation record', () => {
  it('gives one apply a step, whether or not the rule is named', () => {
    const { ops, warnings } = recover(
      SHIFTING,
      square(1, 1, 2),
      ['shift', TWO_SQUARES],
      ['', `${TWO_SQUARES}; a@1.5,1.5`],
    );
    expect(ops).toMatchObject([
      { type: 'apply', rule: 'rule-1' },
      { type: 'apply', rule: 'rule-2' },
    ]);
    expect(warnings).toEqual([]);
  });

  it.each([
    ['a line that slid', ['0,0 1,0', '0,0 1,0 1,1'], '0,0 9,0', '0,0 9,0; 5,0 5,2'],
    ['a line that was cut out', ['0,0 1,0', ''], '0,0 9,0', '0,0 2,0; 5,0 9,0'],
    ['a label whose rule was turned and scaled', ['a@0,0', '0,0 1,0'], 'a@1,1', '1,1 4,5'],
    ['an empty left side', ['', '0,0 1,0 1,2'], 'a@0,0', 'a@0,0; 3,3 3,5 7,5'],
  ])('recovers %s', (_, sides, before, after) => {
    expect(recover({ r: sides }, before, ['r', after])).toMatchObject({ ops: [{ type: 'apply' }], warnings: [] });
  });

  it('keeps a step that no rule explains as an edit, and names it', () => {
    const { ops, warnings } = recover(
      SHIFTING,
      square(0, 0, 2),
      ['shift', TWO_SQUARES],
      ['shift', `${square(0, 0, 2)}; b@0,0`],
    );
    expect(ops[1]).toEqual({ type: 'edit', erase: shape(square(1, 1, 2)).toJSON(), draw: json('b@0,0') });
    expect(warnings).toEqual([expect.stringMatching(/^step 2 \(line \d+\): rule "shift" does not explain it/)]);
  });

  it('says when another rule than the named one explains a step', () => {
    expect(recover(SHIFTING, square(0, 0, 2), ['mark', TWO_SQUARES]).warnings).toEqual([
      expect.stringContaining('follows from rule "shift", not "mark"'),
    ]);
  });
});

describe('the interpreter’s files', () => {
  it('hold a shape, or a grammar', () => {
    expect(
      parseFile('a.is', 'shape s\nline 4 9 03\npoint 3 a#1 # note\ncoords 9 1 2 3\ncoords 3 0 0 0').content.toJSON(),
    ).toEqual(shape('0,0 1,2,3; a#1@0,0').toJSON());
    const { content } = parseFile('a.rul', `unit mm\n${block('l', 'a@0,0')}\n${block('r', '')}\nrule drop l -> r`);
    expect(content).toBeInstanceOf(Grammar);
    expect(content.toJSON().rules).toEqual([{ name: 'drop', left: json('a@0,0'), right: {}, under: 'similarity' }]);
  });

  it('need no encoding for a legacy code page that is only in comments', () => {
    const bytes = Buffer.from(`# caf\xe9\n${block('s', 'a@0,0')} # \xb3\xc2`, 'latin1');
    expect(parseFile('a.is', bytes).content.toJSON()).toEqual(json('a@0,0'));
  });

  it('say when a shape is left out', () => {
    expect(parseFile('a.dat', `${block('a', 'a@0,0')}\n${block('b', 'b@0,0')}\ninitial a`).warnings).toEqual([
      'left out 1 shape that no "initial" or "rule" names',
    ]);
  });

  it.each([
    ['shape s\ncoords 0 1,5 0 0', 'line 2: "1,5" is not a number: write a decimal point'],
    ['shape s\ncoords 0 1 0', 'line 2: expected "coords INDEX X Y Z", found 3 values'],
    ['shape s\ncoords 0 0 0 0\ncoords 0 1 0 0', 'line 3: coords "0" is given twice'],
    ['shape s\ncoords 0 0 0 0\nline 0 0 1', 'line 3: this shape has no coords "1"'],
    ['shape s\ncoords 0 0 0 0\nline 0 0 0', 'line 3: the line has zero length'],
    ['coords 0 0 0 0', 'line 1: "coords" belongs inside a shape'],
    ['shape s\narc 1', 'line 2: unknown keyword "arc"'],
    ['shape s\nrule r s -> t', 'line 2: no shape has the name "t"'],
    ['shape s\nrule r', 'line 2: expected "rule NAME LEFT -> RIGHT"'],
    ['shape s\n# derivation record\nshape s\nrule r', 'line 4: the file ends before the shape'],
    ['# nothing', 'the file holds no shape'],
  ])('name the line of fault %#', (text, message) => {
    expect(() => parseFile('a.drv', text)).toThrow(`a.drv: ${message}`);
  });
});
