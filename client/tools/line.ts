import { Line } from '../../shared/shape/line.js';
import type { Vec } from '../../shared/shape/vec.js';
import { TwoPointTool } from './two-point.js';

export class LineTool extends TwoPointTool {
  protected readonly chains = true;

  protected figure(start: Vec, end: Vec): Line[] {
    return [Line.between(start, end)];
  }
}
