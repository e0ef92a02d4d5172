import type { Outline } from '../shape/outline.js';
import { turn } from '../shape/polygon.js';
import type { Style } from '../shape/style.js';

/** How elements look from above, in pictures and in the studio alike. */

/** A fill's opacity: as if so many films of the default were laid on each other. */
export const fillDepth = ({ weight }: Style): number => 1 - 0.75 ** weight.toFloat();

/** In pixels. The dot's area goes with the weight. */
export const dotRadius = ({ weight }: Style): number => 3 * Math.sqrt(Math.min(100, weight.toFloat()));

/** The faces of solids that look up. A canonical ring starts at a corner where it turns the way that it winds. */
export function topsOf(solids: Outline['solids']): Outline['planes'] {
  return solids.flatMap(({ faces, style }) =>
    faces.filter(([outer]) => turn(outer[outer.length - 1], outer[0], outer[1]) > 0).map((rings) => ({ rings, style })),
  );
}
