import type { Element } from '../../shared/shape/element.js';
import type { Vec } from '../../shared/shape/vec.js';
import type { Pointer } from '../canvas/pointing.js';
import type { Preview, Surface, Tool } from './tool.js';

/** Draws a figure between two positions: by a drag, or by a click at each. */
export abstract class TwoPointTool implements Tool {
  readonly cursor = 'crosshair';
  /** Whether the click that ends a figure starts the next, until one comes back to the first. */
  protected abstract readonly chains: boolean;
  #first?: Vec;
  #start?: Vec;
  /** The start was set by a click, which is over. */
  #isClicking = false;

  constructor(private readonly surface: Surface) {}

  /** The two positions differ. */
  protected abstract figure(start: Vec, end: Vec): Element[];

  down(pointer: Pointer): void {
    this.#start ??= pointer.snapped();
    this.#first ??= this.#start;
  }

  up(pointer: Pointer): void {
    const [start, first, end] = [this.#start, this.#first, pointer.snapped()];
    if (!start || !first) return;
    if (start.equals(end)) {
      if (this.#isClicking) this.cancel();
      else this.#isClicking = true;
      return;
    }
    this.surface.edit({ draw: this.figure(start, end) });
    if (this.#isClicking && this.chains && !end.equals(first)) this.#start = end;
    else this.cancel();
  }

  cancel(): void {
    [this.#start, this.#first, this.#isClicking] = [undefined, undefined, false];
  }

  preview(pointer: Pointer): Preview {
    const marker = pointer.snapped();
    return { marker, draw: this.#start && !this.#start.equals(marker) ? this.figure(this.#start, marker) : [] };
  }
}
