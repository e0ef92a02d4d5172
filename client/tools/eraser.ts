import type { Element } from '../../shared/shape/element.js';
import type { Pointer } from '../canvas/pointing.js';
import type { Preview, Surface, Tool } from './tool.js';

/** Erases labels, and pieces of lines between crossings. All that one stroke touches is one edit. */
export class EraserTool implements Tool {
  readonly cursor = 'cell';
  #stroke?: { last: Pointer; pieces: Map<string, Element> };

  constructor(private readonly surface: Surface) {}

  down(pointer: Pointer): void {
    this.#stroke = { last: pointer, pieces: new Map() };
    this.move(pointer);
  }

  move(pointer: Pointer): void {
    if (!this.#stroke) return;
    for (const step of pointer.trailFrom(this.#stroke.last)) {
      const piece = step.piece();
      if (piece) this.#stroke.pieces.set(String(piece), piece);
    }
    this.#stroke.last = pointer;
  }

  up(): void {
    const erase = [...(this.#stroke?.pieces.values() ?? [])];
    this.cancel();
    if (erase.length > 0) this.surface.edit({ erase });
  }

  cancel(): void {
    this.#stroke = undefined;
  }

  preview(pointer: Pointer): Preview {
    const hovered = pointer.piece();
    return { erase: this.#stroke ? [...this.#stroke.pieces.values()] : hovered && [hovered] };
  }
}
