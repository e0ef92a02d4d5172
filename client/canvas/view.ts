import { Ratio } from '../../shared/number/ratio.js';
import { boxAround, type Box } from '../../shared/shape/box-index.js';
import { endsOf } from '../../shared/shape/element.js';
import type { Shape } from '../../shared/shape/shape.js';

export type XY = readonly [x: number, y: number];

/** The position at the middle of a board, and how many pixels a unit has. */
export interface Camera {
  readonly centre: XY;
  readonly scale: number;
}

export const HOME: Camera = { centre: [0, 0], scale: 40 };

const [MIN_SCALE, MAX_SCALE] = [1e-6, 1e9];
const MIN_GRID_PIXELS = 22;

const clampScale = (scale: number): number => Math.min(MAX_SCALE, Math.max(MIN_SCALE, scale));

/** A camera on a board of some size. In the shape y is up, and on the screen it is down. */
export class View {
  constructor(
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {}

  /** A power of two, so that zooming in always offers halves. */
  get gridStep(): Ratio {
    const power = Math.ceil(Math.log2(MIN_GRID_PIXELS / this.camera.scale));
    return power >= 0 ? Ratio.of(2 ** power) : Ratio.of(1, 2 ** -power);
  }

  /** What the board shows, and `margin` pixels around it. */
  box(margin = 0): Box {
    const [[minX, maxY], [maxX, minY]] = [
      this.toWorld([-margin, -margin]),
      this.toWorld([this.width + margin, this.height + margin]),
    ];
    return { minX, minY, maxX, maxY };
  }

  toScreen([x, y]: readonly number[]): XY {
    const { centre, scale } = this.camera;
    return [(x - centre[0]) * scale + this.width / 2, (centre[1] - y) * scale + this.height / 2];
  }

  toWorld([x, y]: XY): XY {
    const { centre, scale } = this.camera;
    return [(x - this.width / 2) / scale + centre[0], (this.height / 2 - y) / scale + centre[1]];
  }

  /** The drawing follows a drag of so many pixels. */
  panned([dx, dy]: XY): Camera {
    return { ...this.camera, centre: this.toWorld([this.width / 2 - dx, this.height / 2 - dy]) };
  }

  /** What is under the screen position `fixed` stays there. */
  zoomed(factor: number, fixed: XY = [this.width / 2, this.height / 2]): Camera {
    const scale = clampScale(this.camera.scale * factor);
    const [[x, y], [cx, cy]] = [this.toWorld(fixed), this.camera.centre];
    const shrink = this.camera.scale / scale;
    return { scale, centre: [x + (cx - x) * shrink, y + (cy - y) * shrink] };
  }

  /** Shows all of a shape, in the share `fill` of the board. */
  fitted(shape: Shape, fill = 0.6): Camera {
    if (shape.isEmpty) return HOME;
    const { minX, minY, maxX, maxY } = boxAround([...shape.elements().flatMap(endsOf), ...shape.bodies.corners()]);
    const scale = fill * Math.min(this.width / (maxX - minX), this.height / (maxY - minY));
    return {
      centre: [(minX + maxX) / 2, (minY + maxY) / 2],
      scale: scale > MAX_SCALE ? HOME.scale : clampScale(scale),
    };
  }
}
