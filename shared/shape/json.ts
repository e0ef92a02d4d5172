import * as z from 'zod/mini';
import { inField, inItems, InputError } from '../input/error.js';
import { textSchema, validate } from '../input/validate.js';
import { parseNumber, type NumberInput } from '../number/parse.js';
import { Ratio, type NumberJSON } from '../number/ratio.js';
import { Line } from './line.js';
import { Point } from './point.js';
import { Vec } from './vec.js';

/** `[x, y]` or `[x, y, z]`. */
export type PositionJSON = NumberJSON[];
export type PositionInput = readonly NumberInput[];

export interface ShapeJSON {
  points?: { at: PositionJSON; label?: string }[];
  lines?: { from: PositionJSON; to: PositionJSON }[];
}

/** Numbers are left to `parseNumber`, which can say more about a bad one. */
export const positionSchema = z.array(z.unknown());

const attributes = { layer: z.optional(textSchema), weight: z.optional(z.unknown()) };

const shapeSchema = z.strictObject({
  points: z.optional(z.array(z.strictObject({ at: positionSchema, label: z.optional(textSchema), ...attributes }))),
  lines: z.optional(z.array(z.strictObject({ from: positionSchema, to: positionSchema, ...attributes }))),
  planes: z.optional(z.array(z.unknown())),
  solids: z.optional(z.array(z.unknown())),
});

export function readPosition(field: string, numbers: readonly unknown[]): Vec {
  if (numbers.length !== 2 && numbers.length !== 3) {
    throw new InputError(`a position is [x, y] or [x, y, z], and this one has length ${numbers.length}`, field);
  }
  const [x, y, z] = inItems(field, numbers, parseNumber);
  return Vec.fromRatios(x, y, z);
}

/** Reads a position whose structure has not been checked. */
export function positionFrom(json: unknown): Vec {
  return readPosition('', validate(positionSchema, json));
}

export function writePosition(position: Vec, isPlanar: boolean): PositionJSON {
  const [x, y, z] = position.ratios();
  return isPlanar ? [x.toJSON(), y.toJSON()] : [x.toJSON(), y.toJSON(), z.toJSON()];
}

/** With z for all of them, or for none. */
export function writePositions(positions: readonly Vec[]): PositionJSON[] {
  const isPlanar = positions.every(({ z }) => z === 0);
  return positions.map((position) => writePosition(position, isPlanar));
}

export function lineBetween(from: Vec, to: Vec): Line {
  if (from.equals(to)) throw new InputError(`the line has zero length: both ends are at ${from}`);
  return Line.between(from, to);
}

/** What a shape cannot hold is refused, so that it is never dropped in silence. */
function checkAttributes({ layer, weight }: { layer?: string; weight?: unknown }): void {
  if (layer) throw new InputError('this version of Iceray has no layers', 'layer');
  if (weight !== undefined && !inField('weight', () => parseNumber(weight)).equals(Ratio.ONE)) {
    throw new InputError('this version of Iceray has no weight other than 1', 'weight');
  }
}

export function readElements(json: unknown): [Point[], Line[]] {
  const { points = [], lines = [], planes, solids } = validate(shapeSchema, json);
  if (planes?.length || solids?.length) {
    throw new InputError('this version of Iceray holds points and lines only', planes?.length ? 'planes' : 'solids');
  }
  return [
    inItems('points', points, (point) => {
      checkAttributes(point);
      return new Point(readPosition('at', point.at), point.label ?? '');
    }),
    inItems('lines', lines, (line) => {
      checkAttributes(line);
      return lineBetween(readPosition('from', line.from), readPosition('to', line.to));
    }),
  ];
}

export function writeElements(points: readonly Point[], lines: readonly Line[], isPlanar: boolean): ShapeJSON {
  const json: ShapeJSON = {};
  if (points.length > 0) {
    json.points = points.map(({ at, label }) => ({ at: writePosition(at, isPlanar), ...(label && { label }) }));
  }
  if (lines.length > 0) {
    json.lines = lines.map(({ from, to }) => ({
      from: writePosition(from, isPlanar),
      to: writePosition(to, isPlanar),
    }));
  }
  return json;
}
