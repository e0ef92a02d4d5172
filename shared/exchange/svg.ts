import { count } from '../input/error.js';
import { abs } from '../number/int.js';
import { Ratio } from '../number/ratio.js';
import { Shape } from '../shape/shape.js';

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

/** A picture of a shape from above, in the shape's own units, and what it leaves out. A backdrop's lines are faint. */
export function writeSVG(shape: Shape, backdrop = Shape.EMPTY): { text: string; losses: string[] } {
  const corners = [...shape.corners(), ...backdrop.corners()].map((corner) => corner.ratios());
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(corners.map((corner) => corner[axis])));
  const longer = extent([right.sub(left), top.sub(bottom)])[1];
  const size = longer.sign > 0 ? longer : Ratio.ONE;
  const pixels = (n: number): Ratio => size.mul(Ratio.of(n, PIXELS));
  const magnitude = String(size.n).length - String(size.d).length;
  const places = Math.max(DIGITS, DIGITS - magnitude);

  let rounded = 0;
  const length = (value: Ratio): string => toDecimal(value, Math.max(0, 6 - magnitude))[0];
  const coordinate = (value: Ratio): string => {
    const [text, isExact] = toDecimal(value, places);
    if (!isExact) rounded++;
    return text;
  };

  const linesOf = ({ lineSet }: Shape, write: (value: Ratio) => string): string[] =>
    lineSet.toArray().map(({ from, to }) => {
      const [[x1, y1], [x2, y2]] = [from.ratios(), to.ratios()];
      return `<line x1="${write(x1)}" y1="${write(y1.neg())}" x2="${write(x2)}" y2="${write(y2.neg())}"/>`;
    });
  const stacked = new Map<string, number>();
  const points = shape.pointSet.toArray().map(({ at, label }) => {
    const [x, y] = [coordinate(at.ratios()[0]), coordinate(at.ratios()[1].neg())];
    const row = stacked.get(`${x} ${y}`) ?? 0;
    stacked.set(`${x} ${y}`, row + 1);
    // Text is set in pixels and scaled, because browsers draw very small and very large fonts badly.
    const text = label && `<text x="6" y="${row * 14 - 6}">${escapeXML(label)}</text>`;
    return `<g transform="translate(${x} ${y}) scale(${toDecimal(pixels(1), Math.max(0, 9 - magnitude))[0]})"><circle r="3"/>${text}</g>`;
  });

  const labels = shape.pointSet.toArray().map(({ label }) => label);
  const room = Math.min(
    PIXELS,
    labels.reduce((longest, label) => Math.max(longest, label.length * 8 + 12), MARGIN),
  );
  const [width, height] = [right.sub(left).add(pixels(MARGIN + room)), top.sub(bottom).add(pixels(2 * MARGIN))];
  const viewBox = [left.sub(pixels(MARGIN)), top.neg().sub(pixels(MARGIN)), width, height].map(length).join(' ');
  const [pixelWidth, pixelHeight] = [width, height].map((side) => toDecimal(side.div(pixels(1)), 0)[0]);
  const group = (attributes: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`  <g ${attributes}>`, ...items.map((item) => `    ${item}`), '  </g>'] : [];
  const text = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${pixelWidth}" height="${pixelHeight}" viewBox="${viewBox}" style="background:#fff">`,
    ...group(`stroke="#b9c1cc" stroke-width="${length(pixels(1))}"`, linesOf(backdrop, length)),
    ...group(`stroke="#1b2430" stroke-width="${length(pixels(2))}" stroke-linecap="round"`, linesOf(shape, coordinate)),
    ...group('fill="#b4361b" font-family="sans-serif" font-size="13"', points),
    '</svg>\n',
  ].join('\n');

  const unwritable = labels.filter((label) => label.search(NOT_XML) >= 0).length;
  const losses = [
    !shape.isPlanar && 'z: the shape is drawn from above',
    rounded > 0 && `exactness: ${count(rounded, 'coordinate')} rounded to ${places} decimal places`,
    unwritable > 0 && `control characters in ${count(unwritable, 'label')}`,
  ];
  return { text, losses: losses.filter((loss) => loss !== false) };
}
