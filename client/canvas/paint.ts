import { groupBy } from '../../shared/shape/partition.js';
import type { Sketch } from './sketch.js';
import type { View, XY } from './view.js';

/** How a sketch is drawn. `colour` names a variable of the style sheet. */
export interface Pen {
  readonly colour: string;
  readonly width: number;
  readonly dashed?: boolean;
  /** Points are drawn in this colour, with their labels. Without it they are bare dots. */
  readonly labels?: string;
}

/** Of a line of weight 1, in pixels. */
const INK_WIDTH = 1.75;
const MAX_WIDTH = 60;

export const PENS = {
  ink: { colour: '--ink', width: INK_WIDTH, labels: '--label' },
  ghost: { colour: '--grid', width: 1.75, dashed: true },
  match: { colour: '--match', width: 7 },
  chosen: { colour: '--accent', width: 3.5 },
  going: { colour: '--going', width: 3.5 },
  coming: { colour: '--coming', width: 2.75, labels: '--coming' },
  draft: { colour: '--accent', width: 2, labels: '--accent' },
} satisfies Record<string, Pen>;

export interface Layer {
  readonly sketch: Sketch;
  readonly pen: Pen;
}

const LABEL_FONT = '500 13px Inter, system-ui, sans-serif';

export class Painter {
  readonly #style: CSSStyleDeclaration;

  /** Clears the canvas, and sizes it for the screen's pixels. */
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly view: View,
  ) {
    const { canvas } = context;
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.#style = getComputedStyle(canvas);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, view.width, view.height);
    context.lineCap = context.lineJoin = 'round';
    context.font = LABEL_FONT;
  }

  grid(): void {
    const { context, view } = this;
    const { minX, maxY } = view.box();
    const step = view.gridStep.toFloat();
    const pixels = step * view.camera.scale;
    const [left, top] = view.toScreen([Math.ceil(minX / step) * step, Math.floor(maxY / step) * step]);
    context.fillStyle = this.#colour('--grid');
    // Far enough from the origin, doubles no longer tell where the first dot is.
    for (let x = Math.max(0, left); x <= view.width; x += pixels) {
      for (let y = Math.max(0, top); y <= view.height; y += pixels) context.fillRect(x - 0.875, y - 0.875, 1.75, 1.75);
    }
  }

  layer({ sketch, pen }: Layer): void {
    const { context, view } = this;
    context.setLineDash(pen.dashed ? [5, 6] : []);
    for (const face of sketch.faces) this.#face(face, pen);
    context.strokeStyle = this.#colour(pen.colour);
    for (const lines of groupBy(sketch.lines, ([, , weight]) => weight)) {
      context.lineWidth = Math.min(MAX_WIDTH, Math.max(0.5, pen.width + INK_WIDTH * (lines[0][2] - 1)));
      context.beginPath();
      for (const [from, to] of lines) {
        context.moveTo(...view.toScreen(from));
        context.lineTo(...view.toScreen(to));
      }
      context.stroke();
    }
    context.fillStyle = this.#colour(pen.labels ?? pen.colour);
    const rows = new Map<string, number>();
    for (const { at, label, radius } of sketch.points) {
      const [x, y] = view.toScreen(at);
      context.beginPath();
      context.arc(x, y, radius + (pen.width - 1) / 2, 0, 2 * Math.PI);
      context.fill();
      const row = rows.get(String(at)) ?? 0;
      rows.set(String(at), row + 1);
      if (pen.labels) context.fillText(label, x + 7, y - 7 - 14 * row);
    }
  }

  /** Where a click would land. */
  marker(at: XY): void {
    const { context } = this;
    context.strokeStyle = this.#colour('--accent');
    context.lineWidth = 1.5;
    context.setLineDash([]);
    context.beginPath();
    context.arc(...this.view.toScreen(at), 5.5, 0, 2 * Math.PI);
    context.stroke();
  }

  #face({ rings, opacity, isSolid }: Sketch['faces'][number], pen: Pen): void {
    const { context, view } = this;
    const isInk = pen === PENS.ink;
    context.fillStyle = context.strokeStyle = this.#colour(isInk ? (isSolid ? '--solid' : '--plane') : pen.colour);
    context.lineWidth = isInk ? 1 : pen.width;
    context.beginPath();
    for (const ring of rings) {
      ring.forEach((corner, i) => context[i === 0 ? 'moveTo' : 'lineTo'](...view.toScreen(corner)));
      context.closePath();
    }
    context.globalAlpha = opacity;
    // Many matches lie on each other, and their fills would add up to hide the drawing.
    if (pen !== PENS.match) context.fill('evenodd');
    context.globalAlpha = 1;
    context.stroke();
  }

  #colour(name: string): string {
    return this.#style.getPropertyValue(name);
  }
}
