import { Line } from '../../shared/shape/line.js';
import { Vec } from '../../shared/shape/vec.js';
import { TwoPointTool } from './two-point.js';

export class RectangleTool extends TwoPointTool {
  protected readonly chains = false;

  protected figure(start: Vec, end: Vec): Line[] {
    const [[left, bottom], [right, top]] = [start.ratios(), end.ratios()];
    const corners = [start, Vec.fromRatios(right, bottom), end, Vec.fromRatios(left, top), start];
    return corners.slice(1).flatMap((corner, i) => (corner.equals(corners[i]) ? [] : Line.between(corners[i], corner)));
  }
}
