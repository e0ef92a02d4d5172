import Fraction from 'fraction.js';
import { InputError, quote } from '../input/error.js';
import { describe, isRecord } from '../input/validate.js';
import { int } from './int.js';
import { Ratio } from './ratio.js';

/** Any way to give a number. A double means the shortest decimal that spells it, so `0.1` is one tenth. */
export type NumberInput = number | string | bigint | Fraction;

/** Reducing a fraction takes time quadratic in its digits, and an exponent is a way to ask for many in few bytes. */
const MAX_CHARACTERS = 100_000;
const MAX_EXPONENT = 1000;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

function parseDecimal(text: string, whole: string): Ratio {
  const parts = DECIMAL.exec(text.trim().replace('\u2212', '-'));
  if (!parts) {
    const hint = /\d,\d/.test(whole)
      ? 'write a decimal point, not a comma, and no thousands separators'
      : 'write it as 3, 0.1, 1/3 or -2.5e-3';
    throw new InputError(`${quote(whole)} is not a number: ${hint}`);
  }
  const [, sign, before, after = '', exponent = '0'] = parts;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) {
    throw new InputError(`the exponent of ${quote(whole)} is past the limit of ±${MAX_EXPONENT}`);
  }
  const digits = BigInt(sign + before + after);
  const shift = Number(exponent) - after.length;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift >= 0 ? Ratio.of(int(digits * power)) : Ratio.of(int(digits), int(power));
}

function parseText(text: string): Ratio {
  if (text.length > MAX_CHARACTERS) {
    throw new InputError(`a number of ${text.length} characters is past the limit of ${MAX_CHARACTERS}`);
  }
  const slash = text.indexOf('/');
  if (slash < 0) return parseDecimal(text, text);
  const numerator = parseDecimal(text.slice(0, slash), text);
  const denominator = parseDecimal(text.slice(slash + 1), text);
  if (denominator.n === 0) throw new InputError(`${quote(text)} has a zero denominator`);
  return numerator.div(denominator);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));

/** No two decimals of 15 digits are one double, so if one of those gives the value back, it is the shortest. */
function parseDouble(value: number): Ratio {
  const most = POWERS_OF_TEN.findLast((power) => Math.abs(value * power) < 1e15 - 1) ?? 1;
  const digits = Math.round(value * most);
  if (Math.abs(digits) < 1e15 && digits / most === value) return Ratio.of(digits, most);
  const text = String(value);
  const point = text.indexOf('.');
  if (point < 0 || text.includes('e')) return parseText(text);
  return Ratio.of(
    int(BigInt(text.slice(0, point) + text.slice(point + 1))),
    int(BigInt(POWERS_OF_TEN[text.length - point - 1] ?? 10n ** BigInt(text.length - point - 1))),
  );
}

/** By its fields, because a program may hold another copy of fraction.js than ours. */
function isFraction(value: unknown): value is Fraction {
  return isRecord(value) && [value.s, value.n, value.d].every((term) => typeof term === 'bigint') && value.d !== 0n;
}

export function parseNumber(value: unknown): Ratio {
  if (typeof value === 'number' && Number.isFinite(value)) {
    return Number.isSafeInteger(value) ? Ratio.of(value === 0 ? 0 : value) : parseDouble(value);
  }
  if (typeof value === 'string') return parseText(value);
  if (typeof value === 'bigint') return Ratio.of(int(value));
  if (isFraction(value)) return Ratio.of(int(value.s * value.n), int(value.d));
  throw new InputError(`expected a number, found ${describe(value)}`);
}

/** From a BigInt pair, the one input that fraction.js never approximates. */
export function toFraction({ n, d }: Ratio): Fraction {
  return new Fraction(BigInt(n), BigInt(d));
}
