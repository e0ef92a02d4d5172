import type { Element } from '../../shared/shape/element.js';
import type { Vec } from '../../shared/shape/vec.js';
import type { Pointer } from '../canvas/pointing.js';

/** A change to a drawing. */
export interface Edit {
  readonly erase?: readonly Element[];
  readonly draw?: readonly Element[];
}

/** What a tool shows before it acts. */
export interface Preview extends Edit {
  readonly marker?: Vec;
}

/** What a tool can ask of the board that it is used on. */
export interface Surface {
  edit(edit: Edit): void;
  /** Lets the person type a label for a position. */
  askLabel(at: Vec): void;
}

/** A small state machine. The board feeds it the main button of the pointer, and shows its preview. */
export interface Tool {
  /** A CSS cursor. */
  readonly cursor: string;
  down?(pointer: Pointer): void;
  move?(pointer: Pointer): void;
  up?(pointer: Pointer): void;
  /** Gives up what is under way. */
  cancel?(): void;
  preview?(pointer: Pointer): Preview;
}
