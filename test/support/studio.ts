import { expect } from 'vitest';

/** A board that nobody has panned or zoomed has the origin in its middle, and this many pixels to a unit. */
const UNIT = 40;

/** The pointer on a board, in the shape's units. It is always a little off, as a hand is. */
export function board(page, name = 'Drawing') {
  async function moveTo([x, y]) {
    const box = await page.getByRole('group', { name }).boundingBox();
    await page.mouse.move(box.x + box.width / 2 + x * UNIT + 2, box.y + box.height / 2 - y * UNIT - 3, { steps: 3 });
  }
  return {
    moveTo,
    async click(...positions) {
      for (const position of positions) {
        await moveTo(position);
        await page.mouse.down();
        await page.mouse.up();
      }
    },
    async drag(from, to) {
      await moveTo(from);
      await page.mouse.down();
      await moveTo(to);
      await page.mouse.up();
    },
  };
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export const expectOnShow = (page, { digest }) =>
  expect.poll(() => page.locator('[data-digest]').getAttribute('data-digest')).toBe(digest);

export const expectText = (locator, text) => expect.poll(() => locator.allInnerTexts().then(String)).toContain(text);
