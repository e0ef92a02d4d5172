import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, quote } from '../input/error.js';
import { isRecord } from '../input/validate.js';

const MAX_DEPTH = 64;

const PROBLEMS: Record<string, string> = {
  InvalidSymbol: 'unexpected text',
  InvalidNumberFormat: 'a malformed number',
  PropertyNameExpected: 'expected a field name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'more follows the end of the value',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a text is not closed',
  UnexpectedEndOfNumber: 'a number is cut short',
};

/** A double where that means just what the text spells, and otherwise the text, which is a number to Iceray too. */
function exactNumber(text: string, value: number): number | string {
  const isShort = text.length <= 15 && !/[eE]/.test(text);
  return isShort || String(value) === text ? value : text;
}

/**
 * Reads JSON without losing a digit, and says where it is broken. Comments and trailing commas are allowed. A field
 * that appears twice is refused, because one of the two would be lost.
 */
export function parseJSON(text: string, firstLine = 1): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let key = '';
  const fail = (problem: string, line: number, column: number): never => {
    throw new InputError(problem, `line ${line + firstLine}, column ${column + 1}`);
  };
  const put = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else if (key !== '__proto__') parent[key] = value;
    else Object.defineProperty(parent, key, { value, enumerable: true });
  };
  const begin = (container: unknown[] | Record<string, unknown>, line: number, column: number): void => {
    if (open.length > MAX_DEPTH) fail(`the JSON is nested past the limit of ${MAX_DEPTH} levels`, line, column);
    put(container);
    open.push(container);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(name, _offset, _length, line, column) {
        if (Object.hasOwn(open[open.length - 1], name)) fail(`the field ${quote(name)} appears twice`, line, column);
        key = name;
      },
      onLiteralValue: (value: unknown, offset, length) =>
        put(typeof value === 'number' ? exactNumber(text.slice(offset, offset + length), value) : value),
      onError(code, offset, length, line, column) {
        const found = length > 0 ? `at ${quote(text.slice(offset, offset + length))}` : 'at the end';
        fail(
          `broken JSON: ${PROBLEMS[printParseErrorCode(code)] ?? 'a text holds a bad character or escape'} ${found}`,
          line,
          column,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/** JSON for people to read: one point, line or other small value to a line. */
export function formatJSON(value: unknown, indent = ''): string {
  const isSmall = (item: unknown): boolean => !Array.isArray(item) || !item.some(isRecord);
  const items: [string, unknown][] = Array.isArray(value)
    ? value.map((item) => ['', item])
    : Object.entries(isRecord(value) ? value : {}).map(([key, item]) => [`${JSON.stringify(key)}: `, item]);
  if (items.every(([, item]) => !isRecord(item) && isSmall(item))) return JSON.stringify(value);
  const inner = `${indent}  `;
  const body = items.map(([key, item]) => inner + key + formatJSON(item, inner)).join(',\n');
  return Array.isArray(value) ? `[\n${body}\n${indent}]` : `{\n${body}\n${indent}}`;
}
