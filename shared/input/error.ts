/** Malformed input. The message reads `place: problem`, as in `lines[2].to[0]: "1/0" has a zero denominator`. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    readonly problem: string,
    readonly place = '',
  ) {
    super(place ? `${place}: ${problem}` : problem);
  }
}

/** Puts a step in front of the place of an `InputError`. Any other error comes back as it is. */
export function located(error: unknown, step: string, separator = '.'): unknown {
  if (!(error instanceof InputError)) return error;
  const joint = error.place === '' || (separator === '.' && error.place.startsWith('[')) ? '' : separator;
  return new InputError(error.problem, step + joint + error.place);
}

/** Reads the JSON field `step`, so that an error names the path to it. */
export function inField<T>(step: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw located(error, step);
  }
}

/** Reads a part of the input that is named in words: a file, a line of it, a rule. */
export function inPlace<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw located(error, place, ': ');
  }
}

/** Reads each item of the JSON list `step`. */
export function inItems<T, R>(step: string, items: readonly T[], read: (item: T) => R): R[] {
  return items.map((item, i) => {
    try {
      return read(item);
    } catch (error) {
      throw located(error, `${step}[${i}]`);
    }
  });
}

/** A user's text as it appears in a message: quoted, short, and with nothing that a terminal would obey. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 70 ? `${text.slice(0, 64)}…` : text).replace(
    /[\u007f-\u009f\u2028\u2029]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** `1 line`, `2 lines`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}
