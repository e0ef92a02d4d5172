import { Grammar } from '../grammar/grammar.js';
import { count, inPlace, InputError, quote } from '../input/error.js';
import { isRecord } from '../input/validate.js';
import { Shape } from '../shape/shape.js';
import { asGrammar, asHistory, asShape, lossesAs, type Content } from './content.js';
import { recoverHistory } from './derivation.js';
import { historyLines, readHistory } from './history-file.js';
import { COMMENT, readInterpreterFile } from './interpreter-file.js';
import { formatJSON, parseJSON } from './json-text.js';
import { writeSVG } from './svg.js';
import { decodeText } from './text.js';

export interface ReadOptions {
  /** For bytes that are not UTF-8 and carry no mark, such as `windows-1252`. */
  encoding?: string;
}

export interface Reading {
  content: Content;
  /** What the file says and the content does not, such as a step that no rule explains. */
  warnings: string[];
}

export interface WriteOptions {
  /** What a `.json` file is to hold. By default a grammar stays one, and anything else becomes a shape. */
  as?: 'shape' | 'grammar';
  /** For a picture: lines to draw faintly behind the content, such as the shape that a match was found in. */
  backdrop?: Shape;
}

export interface Writing {
  text: string;
  /** What the content holds and the file does not. */
  losses: string[];
}

interface Format {
  /** What the reader skips on a line. */
  comment?: RegExp;
  read?(text: string): Reading;
  write?(content: Content, options: WriteOptions): Writing;
}

const json: Format = {
  read(text) {
    const value = parseJSON(text);
    const isGrammar = isRecord(value) && ['format', 'rules', 'initial'].some((field) => field in value);
    return { content: isGrammar ? Grammar.fromJSON(value) : Shape.fromJSON(value), warnings: [] };
  },
  write(content, { as = content instanceof Grammar ? 'grammar' : 'shape' }) {
    const value = as === 'grammar' ? asGrammar(content) : asShape(content);
    return { text: `${formatJSON(value.toJSON())}\n`, losses: lossesAs(as, content) };
  },
};

const history: Format = {
  read: (text) => ({ content: readHistory(text), warnings: [] }),
  write: (content) => ({
    text: [...historyLines(asHistory(content).events)].join(''),
    losses: lossesAs('history', content),
  }),
};

const svg: Format = {
  write(content, { backdrop }) {
    const { text, losses } = writeSVG(asShape(content), backdrop);
    return { text, losses: [...lossesAs('shape', content), ...losses] };
  },
};

/** The four extensions share one syntax, so what a file holds decides what it is. */
const interpreter: Format = {
  comment: COMMENT,
  read(text) {
    const { shapes, grammar, record } = readInterpreterFile(text);
    if (shapes.length === 0 && !record) throw new InputError('the file holds no shape: expected "shape NAME"');
    const used = [grammar.initial, ...grammar.rules.flatMap(({ left, right }) => [left, right])];
    const unused = shapes.filter((shape) => !used.some((other) => other.equals(shape)));
    if (!record && grammar.rules.length === 0 && shapes.length === 1) return { content: shapes[0], warnings: [] };
    const warnings =
      unused.length > 0 ? [`left out ${count(unused.length, 'shape')} that no "initial" or "rule" names`] : [];
    if (!record) return { content: grammar, warnings };
    if (!record.start.equals(grammar.initial))
      warnings.push('the derivation record does not start from the initial shape, which is left out');
    const recovered = recoverHistory(grammar.rules, record.start, record.steps);
    return { content: recovered.history, warnings: [...warnings, ...recovered.warnings] };
  },
};

const FORMATS = new Map(
  Object.entries({
    json,
    ndjson: history,
    jsonl: history,
    svg,
    is: interpreter,
    rul: interpreter,
    dat: interpreter,
    drv: interpreter,
  }),
);

/** The format of a file's extension. Throws an `InputError` if it has no reader or no writer, as `verb` asks. */
export function formatFor<Verb extends 'read' | 'write'>(
  verb: Verb,
  name: string,
): Format & Required<Pick<Format, Verb>> {
  const extension = /\.([^./\\]*)$/.exec(name)?.[1].toLowerCase();
  const found = FORMATS.get(extension ?? '');
  if (found?.[verb]) return found as Format & Required<Pick<Format, Verb>>;
  const known = [...FORMATS].filter(([, format]) => format[verb]).map(([known]) => `.${known}`);
  const subject = extension === undefined ? 'a file with no extension' : `${quote(`.${extension}`)} files`;
  throw new InputError(`Iceray does not ${verb} ${subject}; it ${verb}s ${known.join(', ')}`, name);
}

/** Reads the contents of a file, whose name gives its format. Throws an `InputError` that names the place. */
export function parseFile(name: string, data: Uint8Array | string, { encoding }: ReadOptions = {}): Reading {
  const { read, comment } = formatFor('read', name);
  return inPlace(name, () =>
    read((typeof data === 'string' ? data : decodeText(data, encoding, comment)).replace(/^\ufeff/, '')),
  );
}

/** The contents of a file, in the format that its name gives. */
export function formatFile(name: string, content: Content, options: WriteOptions = {}): Writing {
  return formatFor('write', name).write(content, options);
}
