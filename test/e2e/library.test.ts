import { build } from 'vite';
import { expect, it } from 'vitest';
import { derive, formatFile, Grammar, Shape } from '../../shared/index.js';
import { describeWithBrowsers } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { json, shape, SHIFT, square } from '../support/notation.js';

describeWithBrowsers('the library', 1, (open) => {
  it('derives the same history in a browser as in Node', async () => {
    const lib = { entry: `${ROOT}dist/shared/index.js`, formats: ['iife'], name: 'iceray' };
    const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { write: false, lib } });
    const page = await open('about:blank');
    await page.addScriptTag({ content: output[0].code });
    const grammar = { initial: json(square(0, 0, 4)), rules: [SHIFT] };
    const text = await page.evaluate((input) => {
      const library = globalThis.iceray;
      return library.formatFile('.ndjson', library.derive(library.Grammar.fromJSON(input), { steps: 15, seed: 3 }))
        .text;
    }, grammar);
    expect(text).toBe(formatFile('.ndjson', derive(Grammar.fromJSON(grammar), { steps: 15, seed: 3 })).text);
  });

  it('writes SVG whose fills, layers and weights a browser reads', async () => {
    const layer = '"><script>alert(1)</script>';
    const { planes } = json(`plane ${square(0, 0, 4)} | ${square(1, 1, 2)}`);
    const drawing = shape('0,5 4,5 *3; box 6,0,0 8,2,2').sum(Shape.fromJSON({ planes: [{ ...planes[0], layer }] }));
    const page = await open(`data:image/svg+xml;charset=utf-8,${encodeURIComponent(formatFile('.svg', drawing).text)}`);
    const seen = await page.evaluate(() => {
      const covers = (selector, x, y) =>
        [...document.querySelectorAll(selector)].filter((path) => path.isPointInFill(new DOMPoint(x, -y))).length;
      return {
        layer: document.querySelector('[data-layer]').dataset.layer,
        fills: [covers('[data-layer] path', 0.5, 2), covers('path', 2, 2), covers('path', 7, 1)],
        stroke: parseFloat(getComputedStyle(document.querySelector('line')).strokeWidth) * (640 / 8),
      };
    });
    expect(seen).toEqual({ layer, fills: [1, 0, 1], stroke: 6 });
  });

  it.each([1, '1/100000', 100_000])(
    'writes SVG that a browser shows whole, with y up and labels as text, at scale %s',
    async (scale) => {
      const label = '</text><script>alert("&amp;")</script> 日本';
      const drawing = shape('10,10 14,10 14,12').sum(Shape.fromJSON({ points: [{ at: [14, 12], label }] }));
      // prettier-ignore
      const { text } = formatFile('.svg', drawing.transform([[scale, 0, 0], [0, scale, 0], [0, 0, 1]]));
      const page = await open(`data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`);
      const seen = await page.evaluate(() => {
        const boxes = (name) =>
          [...document.querySelectorAll(name)].map((node) => node.getBoundingClientRect().toJSON());
        return {
          label: document.querySelector('text').textContent,
          picture: boxes('svg')[0],
          lines: boxes('line'),
          dot: boxes('circle')[0],
          text: boxes('text')[0],
        };
      });
      expect(seen.label).toBe(label);
      expect(seen.lines.flatMap(({ width, height }) => [width, height].map(Math.round))).toEqual([0, 320, 640, 0]);
      expect(seen.dot.bottom).toBeLessThan(seen.lines[1].top);
      for (const box of [...seen.lines, seen.text]) {
        expect([box.left > 0, box.top > 0, box.right < seen.picture.right, box.bottom < seen.picture.bottom]).toEqual([
          true,
          true,
          true,
          true,
        ]);
      }
    },
  );
});
