/**
 * One scheme for planes and solids, after Krishnamurti and Stouffs: classify each piece of the two boundaries against
 * the other operand, and construct the result from the classes that the operation keeps.
 */

/** What to do with each class: 1 keeps it, -1 keeps it turned round, and 0 drops it. Shared pieces face as in `a`. */
export interface Selection {
  readonly aOutside: number;
  readonly aInside: number;
  readonly bOutside: number;
  readonly bInside: number;
  /** Shared, with both insides on the same side of it, and with them on opposite sides. */
  readonly same: number;
  readonly opposite: number;
}

export const NOTHING: Selection = { aOutside: 0, aInside: 0, bOutside: 0, bInside: 0, same: 0, opposite: 0 };

export const SELECTIONS = {
  sum: { ...NOTHING, aOutside: 1, bOutside: 1, same: 1 },
  difference: { ...NOTHING, aOutside: 1, bInside: -1, opposite: 1 },
  product: { ...NOTHING, aInside: 1, bInside: 1, same: 1 },
  xor: { ...NOTHING, aOutside: 1, bOutside: 1, aInside: -1, bInside: -1 },
} satisfies Record<string, Selection>;

/** The same selection with the operands the other way round. */
export function swapped({ aOutside, aInside, bOutside, bInside, same, opposite }: Selection): Selection {
  return { aOutside: bOutside, aInside: bInside, bOutside: aOutside, bInside: aInside, same, opposite: 0 - opposite };
}

/** A plane's area or a solid's body: what the algebra of elements needs of either. */
export interface Filling<Self> {
  readonly isEmpty: boolean;
  /** The result is one of the operands, the very object, where it is easy to see that it equals it. */
  combine(other: Self, selection: Selection): Self;
  equals(other: Self): boolean;
  hashTotal(): bigint;
}
