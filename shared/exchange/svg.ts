import { count } from '../input/error.js';
import { abs } from '../number/int.js';
import { Ratio } from '../number/ratio.js';
import { byLayer, type Outline } from '../shape/outline.js';
import { boundaryOf } from '../shape/relation.js';
import { Shape } from '../shape/shape.js';
import { Style } from '../shape/style.js';
import type { Vec } from '../shape/vec.js';
import { dotRadius, fillDepth, topsOf } from './look.js';

/** The longer side of the picture, in pixels. Strokes, dots and labels are sized for it. */
const PIXELS = 640;
const MARGIN = 32;
/** Digits kept below the size of the drawing. */
const DIGITS = 12;

/** Characters that XML 1.0 cannot hold in any spelling. */
// eslint-disable-next-line no-control-regex
const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

export function escapeXML(text: string): string {
  return text.replace(NOT_XML, '\ufffd').replace(/[<>&"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A decimal with at most `places` digits after the point, and whether it is exact. */
function toDecimal({ n, d }: Ratio, places: number): [string, boolean] {
  const [top, bottom] = [BigInt(abs(n)) * 10n ** BigInt(places), BigInt(d)];
  const digits = String((2n * top + bottom) / (2n * bottom)).padStart(places + 1, '0');
  const fraction = digits.slice(digits.length - places).replace(/0+$/, '');
  const text = digits.slice(0, digits.length - places) + (fraction && `.${fraction}`);
  return [n < 0 && text !== '0' ? `-${text}` : text, top % bottom === 0n];
}

function extent(values: readonly Ratio[]): [Ratio, Ratio] {
  const sorted = values.toSorted((a, b) => a.compare(b));
  return [sorted[0] ?? Ratio.ZERO, sorted.at(-1) ?? Ratio.ZERO];
}

/** Writes the numbers of one picture, in the shape's own units, with y turned to point down. */
class Sheet {
  /** How many coordinates were not exact. */
  rounded = 0;
  readonly places: number;
  readonly #size: Ratio;
  readonly #magnitude: number;
  readonly #sides: Ratio[];

  constructor(corners: readonly Vec[]) {
    const ratios = corners.map((corner) => corner.ratios());
    const [left, right, bottom, top] = (this.#sides = [0, 1].flatMap((axis) =>
      extent(ratios.map((corner) => corner[axis])),
    ));
    const [, longer] = extent([right.sub(left), top.sub(bottom)]);
    this.#size = longer.sign > 0 ? longer : Ratio.ONE;
    this.#magnitude = String(this.#size.n).length - String(this.#size.d).length;
    this.places = Math.max(DIGITS, DIGITS - this.#magnitude);
  }

  /** So many pixels, in the shape's units. */
  pixels(count: number, weight = Ratio.ONE): string {
    return this.#short(this.#inUnits(count).mul(weight));
  }

  position(at: Vec): string[] {
    const [x, y] = at.ratios();
    return [x, y.neg()].map((value) => {
      const [text, isExact] = toDecimal(value, this.places);
      if (!isExact) this.rounded++;
      return text;
    });
  }

  /** `room` is how many pixels the labels need on the right. */
  frame(room: number): string {
    const [left, right, bottom, top] = this.#sides;
    const margin = this.#inUnits(MARGIN);
    const size = [right.sub(left).add(margin).add(this.#inUnits(room)), top.sub(bottom).add(margin).add(margin)];
    const [width, height] = size.map((side) => toDecimal(side.div(this.#inUnits(1)), 0)[0]);
    const viewBox = [left.sub(margin), top.neg().sub(margin), ...size].map((value) => this.#short(value));
    return `width="${width}" height="${height}" viewBox="${viewBox.join(' ')}"`;
  }

  #inUnits(pixels: number): Ratio {
    return this.#size.mul(Ratio.of(pixels, PIXELS));
  }

  #short(value: Ratio): string {
    return toDecimal(value, Math.max(0, 9 - this.#magnitude))[0];
  }
}

function group(attributes: string, items: readonly string[]): string[] {
  return items.length > 0 ? [`<g ${attributes}>`, ...items.map((item) => `  ${item}`), '</g>'] : [];
}

/** A weight is a stroke's width, a dot's size and a fill's depth. It is also kept exactly, as `data-weight`. */
const weightOf = ({ isWeighted, weight }: Style, look: string): string =>
  isWeighted ? ` ${look} data-weight="${weight}"` : '';

function lineOf(sheet: Sheet, { from, to, style }: Outline['lines'][number]): string {
  const [[x1, y1], [x2, y2]] = [sheet.position(from), sheet.position(to)];
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"${weightOf(style, `stroke-width="${sheet.pixels(2, style.weight)}"`)}/>`;
}

function pathOf(sheet: Sheet, { rings, style }: Outline['planes'][number]): string {
  const path = rings.map((ring) => `M${ring.map((corner) => sheet.position(corner).join(' ')).join('L')}Z`).join('');
  return `<path d="${path}"${weightOf(style, `fill-opacity="${fillDepth(style).toFixed(3)}"`)}/>`;
}

function pointsOf(sheet: Sheet, points: Outline['points']): string[] {
  const stacked = new Map<string, number>();
  return points.map(({ at, label, style }) => {
    const place = sheet.position(at).join(' ');
    const row = stacked.get(place) ?? 0;
    stacked.set(place, row + 1);
    // Text is set in pixels and scaled, because browsers draw very small and very large fonts badly.
    const text = label && `<text x="6" y="${row * 14 - 6}">${escapeXML(label)}</text>`;
    const dot = style.isWeighted ? weightOf(style, `r="${dotRadius(style).toFixed(3)}"`) : ' r="3"';
    return `<g transform="translate(${place}) scale(${sheet.pixels(1)})"><circle${dot}/>${text}</g>`;
  });
}

function layerOf(sheet: Sheet, { points, lines, planes, solids }: Outline): string[] {
  const rim = `fill-rule="evenodd" fill-opacity="${fillDepth(Style.PLAIN)}" stroke-width="${sheet.pixels(1)}" stroke-linejoin="round"`;
  return [
    ...group(
      `fill="#b9823a" stroke="#7a5524" ${rim}`,
      topsOf(solids).map((top) => pathOf(sheet, top)),
    ),
    ...group(
      `fill="#3d7cc0" stroke="#3d7cc0" ${rim}`,
      planes.map((plane) => pathOf(sheet, plane)),
    ),
    ...group(
      `stroke="#1b2430" stroke-width="${sheet.pixels(2)}" stroke-linecap="round"`,
      lines.map((line) => lineOf(sheet, line)),
    ),
    ...group('fill="#b4361b" font-family="sans-serif" font-size="13"', pointsOf(sheet, points)),
  ];
}

/** A picture of a shape from above, in the shape's own units, and what it leaves out. A backdrop's edges are faint. */
export function writeSVG(shape: Shape, backdrop = Shape.EMPTY): { text: string; losses: string[] } {
  const sheet = new Sheet([...shape.corners(), ...backdrop.corners()]);
  const behind = [backdrop, boundaryOf(backdrop.bodies), boundaryOf(boundaryOf(backdrop.bodies))].flatMap(
    ({ lineSet }) => lineSet.toArray(),
  );
  const faint = group(
    `stroke="#b9c1cc" stroke-width="${sheet.pixels(1)}"`,
    behind.map((line) => lineOf(sheet, line.styled(Style.PLAIN))),
  );
  sheet.rounded = 0;
  const outline = shape.outline();
  const layers = byLayer(outline);
  const drawn = layers.flatMap(([layer, own]) =>
    layer ? group(`data-layer="${escapeXML(layer)}"`, layerOf(sheet, own)) : layerOf(sheet, own),
  );
  const labels = outline.points.map(({ label }) => label);
  const room = Math.min(
    PIXELS,
    labels.reduce((longest, label) => Math.max(longest, label.length * 8 + 12), MARGIN),
  );
  const body = [...faint, ...drawn].map((line) => `  ${line}\n`).join('');
  const unwritable = [...labels, ...layers.map(([layer]) => layer)].filter((name) => name.search(NOT_XML) >= 0).length;
  const losses = [
    !shape.isPlanar && 'z: the shape is drawn from above',
    outline.solids.length > 0 &&
      `the inside of ${count(outline.solids.length, 'solid')}: only faces that look up are drawn`,
    sheet.rounded > 0 && `exactness: ${count(sheet.rounded, 'coordinate')} rounded to ${sheet.places} decimal places`,
    unwritable > 0 && `control characters in ${count(unwritable, 'name')}`,
  ];
  return {
    text: `<svg xmlns="http://www.w3.org/2000/svg" ${sheet.frame(room)} style="background:#fff">\n${body}</svg>\n`,
    losses: losses.filter((loss) => loss !== false),
  };
}
