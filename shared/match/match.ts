import { compare, mul } from '../number/int.js';
import { Shape } from '../shape/shape.js';
import type { Matrix, Transform } from '../shape/transform.js';
import { compareVecs, type Vec } from '../shape/vec.js';
import type { Matcher } from './matcher.js';
import { permute } from './symmetry.js';

/** One subshape that a part fits. Both fields are worked out when they are first read. */
export class Match {
  readonly #matcher: Matcher;
  readonly #corners: readonly Vec[];
  #subshape?: Shape;
  #transforms?: Matrix[];
  #least?: readonly Vec[];

  /** @internal */
  constructor(matcher: Matcher, corners: readonly Vec[]) {
    this.#matcher = matcher;
    this.#corners = corners;
  }

  get subshape(): Shape {
    const { pattern } = this.#matcher;
    return (this.#subshape ??= Shape.of(pattern.elements.map((_, i) => pattern.placed(i, this.#corners))));
  }

  /** Every transformation that gives the subshape, in a fixed order that starts with the one that turns least. */
  get transforms(): readonly Matrix[] {
    return (this.#transforms ??= this.#variants()
      .flatMap((corners) => this.#matcher.fitter.fit(corners))
      .sort(compareTransforms)
      .map((transform) => transform.toJSON()));
  }

  /** @internal The places of the part's corners, in a form that depends on the subshape alone. */
  get corners(): readonly Vec[] {
    return (this.#least ??= this.#variants().reduce((least, corners) =>
      compareVecs(corners, least) < 0 ? corners : least,
    ));
  }

  #variants(): Vec[][] {
    return this.#matcher.symmetries.map((symmetry) => permute(this.#corners, symmetry.corners));
  }
}

/** @internal The canonical order of one part's matches. It does not depend on how they were found. */
export function compareMatches(a: Match, b: Match): number {
  return compareVecs(a.corners, b.corners);
}

/** The diagonal first, so that the larger it is, the sooner. */
const ENTRY_ORDER = [0, 5, 10, 4, 1, 2, 6, 8, 9, 3, 7, 11, 12, 13, 14];

function compareTransforms({ entries: a }: Transform, { entries: b }: Transform): number {
  const [weightA, weightB] = [a[15] || 1, b[15] || 1];
  const flip = weightA < 0 === weightB < 0 ? 1 : -1;
  for (const at of ENTRY_ORDER) {
    const order = compare(mul(b[at], weightA), mul(a[at], weightB));
    if (order !== 0) return order * flip;
  }
  return 0;
}
