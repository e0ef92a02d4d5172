import { InputError } from '../input/error.js';
import type { Element } from '../shape/element.js';
import { mapOutline } from '../shape/outline.js';
import { Point } from '../shape/point.js';
import { boundaryOf } from '../shape/relation.js';
import { Shape } from '../shape/shape.js';
import { Style } from '../shape/style.js';
import type { Vec } from '../shape/vec.js';
import { Pattern } from './pattern.js';

/** A layer of the search's own. No real one can have this name, which starts with half of a surrogate pair. */
const tag = (purpose: string, style: Style): Style => Style.of(`\ud800${purpose} ${style.key()}`);

/** Where all that is at least as heavy as a style goes. */
const level = (style: Style): Style => (style.isWeighted ? tag('level', style) : style);

const uniqueStyles = (styled: readonly { style: Style }[]): Style[] => [
  ...new Map(styled.map(({ style }) => [style.key(), style])).values(),
];

const reaches = (style: Style, wanted: Style): boolean =>
  style.layer === wanted.layer && style.compareWeight(wanted) >= 0;

/** The edges of the planes and solids that reach each of a part's styles, on a layer for each. */
function edgesOf(shape: Shape, part: Shape): Element[] {
  const restyled = <S extends { style: Style }>(strata: Iterable<S>, style: Style): S[] =>
    [...strata].filter((stratum) => reaches(stratum.style, style)).map((stratum) => ({ ...stratum, style }));
  const tagged = (edges: Shape, style: Style): Element[] => edges.elements().map((edge) => edge.styled(style));
  return [
    ...uniqueStyles(part.planeSet.toArray()).flatMap((style) =>
      tagged(boundaryOf(Shape.of([], restyled(shape.planeSet, style))), tag('plane', style)),
    ),
    ...uniqueStyles(part.solidSet.toArray()).flatMap((style) =>
      tagged(boundaryOf(boundaryOf(Shape.of([], [], restyled(shape.solidSet, style)))), tag('solid', style)),
    ),
  ];
}

/**
 * Lets a search that knows only points and lines of one weight see the rest. A weighted line may lie across several
 * heavier ones, so each weight of the part gets a layer on which all that is at least as heavy has merged. Planes and
 * solids appear as their edges. Where there are neither weights nor bodies, it changes nothing.
 */
export class Lens {
  /** The part's points and lines. */
  readonly wire: Shape;
  /** Those, and the edges of its planes and solids. */
  readonly pattern: Pattern;
  readonly #styles: readonly Style[];
  /** Under topology, where edges are searched for as lines are. */
  readonly #seesEdges: boolean;
  #last?: { shape: Shape; view: Shape };

  constructor(
    readonly part: Shape,
    isTopological: boolean,
  ) {
    const elements = part.elements();
    this.#styles = uniqueStyles(elements);
    this.#seesEdges = isTopological && part.hasBodies;
    this.wire = this.#styles.some(({ isWeighted }) => isWeighted)
      ? Shape.of(elements.map((it) => it.styled(level(it.style))))
      : part.wire;
    this.pattern = new Pattern(part.hasBodies ? this.#withEdges(isTopological) : this.wire);
  }

  /** Whether a view follows a small change cheaply. */
  get isLocal(): boolean {
    return !this.part.hasBodies;
  }

  /** A shape as the search sees it. It keeps its planes and solids. */
  view(shape: Shape): Shape {
    const isPlain =
      shape.pointSet.weighted + shape.lineSet.weighted === 0 && this.#styles.every(({ isWeighted }) => !isWeighted);
    let view = shape.wire;
    if (!isPlain) {
      const last = this.#last ?? { shape: Shape.EMPTY, view: Shape.EMPTY };
      const [removed, added] = last.shape
        .changesTo(shape)
        .map((elements) => Shape.of(elements.flatMap((it) => this.#seen(it))));
      view = last.view.difference(removed).sum(added);
    }
    this.#last = isPlain && !this.#last ? undefined : { shape, view };
    if (this.#seesEdges) view = view.sum(Shape.of(edgesOf(shape, this.part)));
    return isPlain && !this.#seesEdges ? shape : view.sum(shape.bodies);
  }

  /** The part with the pattern's corners at these places, or why there is no such shape. */
  place(corners: readonly Vec[]): Shape | string {
    if (this.pattern.shape === this.part) return this.pattern.placedShape(corners);
    const places = new Map(this.pattern.corners.map((corner, i) => [corner.key(), corners[i]]));
    return Shape.tryOutline(mapOutline(this.part.outline(), (corner) => places.get(corner.key()) ?? corner));
  }

  /** Hosts that were found in a view, in the styles of the part's elements that they hold. */
  restyle(hosts: readonly Element[]): Element[] {
    return hosts.flatMap((host) =>
      this.#styles.filter((style) => level(style).compare(host.style) === 0).map((style) => host.styled(style)),
    );
  }

  /** A weighted element also stays as it is, on a layer for its weight, because its ends and crossings are stops. */
  #seen(element: Element): Element[] {
    const { style } = element;
    const levels = this.#styles.filter((wanted) => wanted.isWeighted && reaches(style, wanted)).map(level);
    if (reaches(style, Style.of(style.layer))) levels.push(Style.of(style.layer));
    return [...levels, ...(style.isWeighted ? [tag('own', style)] : [])].map((it) =>
      it.compare(style) === 0 ? element : element.styled(it),
    );
  }

  #withEdges(isTopological: boolean): Shape {
    const edges = edgesOf(this.part, this.part);
    if (!isTopological)
      return this.wire.sum(
        Shape.of([...edges, ...this.part.bodies.corners().map((at) => new Point(at, '', tag('corner', Style.PLAIN)))]),
      );
    // Under topology two elements cannot lie on each other, and a drawn outline says all that its edges would.
    const drawn = this.part.lineSet.toArray();
    const undrawn = Shape.of(edges)
      .elements()
      .flatMap((edge) =>
        Shape.of([edge])
          .difference(Shape.of(drawn.map((line) => line.styled(edge.style))))
          .elements(),
      );
    const whole = this.wire.sum(Shape.of(undrawn));
    const corners = new Set(whole.corners().map((corner) => corner.key()));
    const lost = this.part.corners().find((corner) => !corners.has(corner.key()));
    if (lost)
      throw new InputError(`under topology a corner cannot lie within a straight run of edges, as ${lost} does`);
    return whole;
  }
}
