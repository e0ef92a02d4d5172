import { Ratio } from '../number/ratio.js';
import { Carrier } from '../shape/carrier.js';
import { coordinatesIn } from '../shape/flat.js';
import { Transform } from '../shape/transform.js';
import { isIndependent, Vec } from '../shape/vec.js';
import type { Figure, Pattern, Placing, Solver } from './pattern.js';

/** A vector of the frame: from the origin to the nearest position of a figure, or the direction of a carrier. */
interface Span {
  readonly figure: number;
  readonly isOffset: boolean;
}

/**
 * How to build a frame from figures in a way that every similarity respects: the same recipe, followed on the images
 * of the figures, gives the image of the frame.
 */
interface Recipe {
  /** A position, or two carriers that are not parallel. One carrier alone leaves the frame free to slide. */
  readonly anchors: readonly number[];
  readonly slides: boolean;
  /** Offsets come first: they carry the scale, while a direction has neither a length nor a sign. */
  readonly spans: readonly Span[];
  readonly origin: Vec;
  readonly vectors: readonly Vec[];
}

function originOf(figures: readonly Figure[], anchors: readonly number[]): Vec {
  const [a, b] = [figures[anchors[0]], figures[anchors[1] ?? anchors[0]]];
  if (a instanceof Vec) return a;
  return b instanceof Carrier && b !== a ? a.nearestTo(b) : a.base;
}

function vectorOf(figure: Figure, isOffset: boolean, origin: Vec): Vec {
  if (figure instanceof Vec) return figure.sub(origin);
  return isOffset ? figure.base.sub(origin).without(figure.direction) : figure.direction;
}

function recipeOf(figures: readonly Figure[]): Recipe {
  const [first] = figures;
  const position = figures.findIndex((figure) => figure instanceof Vec);
  const across = figures.findIndex(
    (other) => first instanceof Carrier && other instanceof Carrier && !first.isParallel(other),
  );
  const anchors = position >= 0 ? [position] : across >= 0 ? [0, across] : [0];
  const origin = originOf(figures, anchors);
  const spans: Span[] = [];
  const vectors: Vec[] = [];
  for (const isOffset of [true, false]) {
    figures.forEach((figure, i) => {
      const vector = vectorOf(figure, isOffset, origin);
      if (!isIndependent(vectors, vector)) return;
      spans.push({ figure: i, isOffset });
      vectors.push(vector);
    });
  }
  return { anchors, slides: position < 0 && across < 0, spans, origin, vectors };
}

/** The independent vectors that some figures fix, as a function of the figures or of their images. */
export function spansOf(figures: readonly Figure[]): (images: readonly Figure[]) => Vec[] {
  const { anchors, spans } = recipeOf(figures);
  return (images) => spans.map(({ figure, isOffset }) => vectorOf(images[figure], isOffset, originOf(images, anchors)));
}

/** Translations, isometries and similarities, in the plane and in space. */
export class MetricSolver implements Solver {
  constructor(
    private readonly pattern: Pattern,
    private readonly under: 'translation' | 'isometry' | 'similarity',
  ) {}

  freedom(slots: readonly number[]): number {
    const { slides, spans } = recipeOf(this.pattern.figures(slots));
    if (this.under === 'translation') return Number(slides);
    const { dimension } = this.pattern;
    const scales = this.under === 'similarity' && dimension > 0 && !spans[0]?.isOffset;
    return Number(slides) + Number(scales) + dimension - spans.length;
  }

  prepare(slots: readonly number[]): (images: readonly Figure[]) => Placing[] {
    const recipe = recipeOf(this.pattern.figures(slots));
    const { corners } = this.pattern;
    if (this.under === 'translation') {
      return (images) => {
        const shift = originOf(images, recipe.anchors).sub(recipe.origin);
        return [(corner) => corners[corner].add(shift)];
      };
    }
    const coordinates = coordinatesIn(recipe, corners);
    const gram = recipe.vectors.map((a) => recipe.vectors.map((b) => a.dot(b)));
    return (images) => {
      const origin = originOf(images, recipe.anchors);
      const found = recipe.spans.map(({ figure, isOffset }) => vectorOf(images[figure], isOffset, origin));
      if (found[0]?.isZero) return [];
      const scale = this.under === 'similarity' && found[0] ? found[0].norm().div(gram[0][0]) : Ratio.ONE;
      return framesFrom(found, recipe.spans, gram, scale).map((vectors) => {
        const transform = Transform.onto({ origin, vectors });
        return (corner) => transform.apply(coordinates[corner]);
      });
    };
  }
}

/** Gives each direction its length and either sign, and keeps the frames whose dot products are `scale` times `gram`. */
function framesFrom(found: readonly Vec[], spans: readonly Span[], gram: readonly Ratio[][], scale: Ratio): Vec[][] {
  let frames: Vec[][] = [[]];
  for (let i = 0; i < found.length; i++) {
    const stretch = gram[i][i].mul(scale).div(found[i].isZero ? Ratio.ONE : found[i].norm());
    let choices: Vec[];
    if (spans[i].isOffset) choices = stretch.equals(Ratio.ONE) && !found[i].isZero ? [found[i]] : [];
    else {
      // An irrational length would put a corner at an irrational position, which no shape can hold.
      const factor = stretch.sqrt();
      choices = factor ? [found[i].scale(factor), found[i].scale(factor.neg())] : [];
    }
    const longer: Vec[][] = [];
    for (const frame of frames) {
      for (const choice of choices) {
        if (frame.every((earlier, j) => earlier.dot(choice).equals(gram[i][j].mul(scale))))
          longer.push([...frame, choice]);
      }
    }
    frames = longer;
  }
  return frames;
}
