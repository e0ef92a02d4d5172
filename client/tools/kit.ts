import { EraserTool } from './eraser.js';
import { LabelTool } from './label.js';
import { LineTool } from './line.js';
import { RectangleTool } from './rectangle.js';
import type { Surface, Tool } from './tool.js';

export interface ToolChoice {
  readonly name: string;
  readonly key: string;
  /** An SVG path in a box of 20 by 20. */
  readonly icon: string;
  /** The hand makes no tool: without one, a board pans. */
  create(surface: Surface): Tool | undefined;
}

export const HAND: ToolChoice = {
  name: 'Hand',
  key: 'h',
  icon: 'M10 2v16M2 10h16M7.5 4.5 10 2l2.5 2.5M7.5 15.5 10 18l2.5-2.5M4.5 7.5 2 10l2.5 2.5M15.5 7.5 18 10l-2.5 2.5',
  create: () => undefined,
};

export const LINE: ToolChoice = {
  name: 'Line',
  key: 'l',
  icon: 'M4 16 16 4',
  create: (surface) => new LineTool(surface),
};

export const KIT: readonly ToolChoice[] = [
  HAND,
  LINE,
  { name: 'Rectangle', key: 'r', icon: 'M3.5 4.5h13v11h-13z', create: (surface) => new RectangleTool(surface) },
  { name: 'Label', key: 't', icon: 'M4.5 6V4h11v2M10 4v12M8 16h4', create: (surface) => new LabelTool(surface) },
  {
    name: 'Eraser',
    key: 'e',
    icon: 'M17 16H6.5L3 12.5 11.5 4 17 9.5 10.5 16M7 8.5l5.5 5.5',
    create: (surface) => new EraserTool(surface),
  },
];
