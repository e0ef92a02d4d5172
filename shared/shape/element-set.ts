import { BTreeEx } from 'sorted-btree/extended/index.js';
import { Tally } from './digest.js';
import type { Style } from './style.js';
import { diffTrees } from './tree-diff.js';

export type Tree<E> = BTreeEx<E, undefined>;

/** What the algebra must know about one kind of element. Lists of elements are always in the kind's order. */
export interface Kind<E> {
  /** The canonical order. It tells apart any two maximal elements of one shape. */
  compare(a: E, b: E): number;
  equals(a: E, b: E): boolean;
  /** Whether the element lies in z = 0. */
  isPlanar(element: E): boolean;
  /** What the digest hashes. */
  key(element: E): string;
  /** Maximal elements from elements that may overlap. */
  merge(elements: readonly E[]): E[];
  /** The elements of the tree that would merge with `element`. */
  touching(tree: Tree<E>, element: E): E[];
  /** As `merge`, for one more element and those that it touches, if the kind has a quicker way. In any order. */
  add?(element: E, touching: readonly E[]): E[];
  /** What is left of `element` without those of `others`, which touch it, that are at least as heavy. Often the very same
   * object if that is all of it. */
  subtract(element: E, others: readonly E[]): E[];
  /** What `element` has in common with `others`, which touch it. */
  intersect(element: E, others: readonly E[]): E[];
}

interface Styled {
  readonly style: Style;
}

const NODE_SIZE = 32;

/**
 * The maximal elements of one kind, in a copy-on-write balanced tree. Every operation walks the smaller operand and
 * looks its elements up in the larger, and a result shares all untouched nodes with the set that it was made from.
 */
export class ElementSet<E extends Styled> implements Iterable<E> {
  readonly #tally: Tally<E>;

  private constructor(
    private readonly kind: Kind<E>,
    /** Never changed once the set exists. */
    readonly tree: Tree<E>,
    /** How many elements do not lie in z = 0. */
    readonly raised: number,
    /** How many have a weight other than 1. */
    readonly weighted: number,
    tally?: Tally<E>,
  ) {
    this.#tally = tally ?? Tally.of({ [Symbol.iterator]: () => tree.keys() });
  }

  static of<E extends Styled>(kind: Kind<E>, elements: readonly E[]): ElementSet<E> {
    if (elements.length === 0)
      return new ElementSet(kind, new BTreeEx<E, undefined>(undefined, kind.compare, NODE_SIZE), 0, 0);
    const maximal = kind.merge(elements.toSorted(kind.compare));
    const tree = BTreeEx.bulkLoad(
      maximal,
      new Array<undefined>(maximal.length).fill(undefined),
      NODE_SIZE,
      kind.compare,
    );
    return new ElementSet(kind, tree, countRaised(kind, maximal), countWeighted(maximal));
  }

  get size(): number {
    return this.tree.size;
  }

  [Symbol.iterator](): Iterator<E> {
    return this.tree.keys();
  }

  toArray(): E[] {
    return this.tree.keysArray();
  }

  hashTotal(): bigint {
    return this.#tally.total(this.kind.key);
  }

  sum(other: ElementSet<E>): ElementSet<E> {
    if (other.size > this.size) return other.sum(this);
    const { kind } = this;
    return this.#edit(other, (tree, element, replace) => {
      const touching = kind.touching(tree, element);
      const merged = kind.add?.(element, touching) ?? kind.merge([...touching, element].sort(kind.compare));
      const [before, after] = [new Set(touching), new Set(merged)];
      replace(
        touching.filter((it) => !after.has(it)),
        merged.filter((it) => !before.has(it)),
      );
    });
  }

  difference(other: ElementSet<E>): ElementSet<E> {
    const { kind } = this;
    const cut = (element: E, by: readonly E[], replace: Replace<E>): void => {
      const rest = kind.subtract(element, by);
      if (rest[0] !== element) replace([element], rest);
    };
    if (other.size > this.size) {
      return this.#edit(this, (_, element, replace) => cut(element, kind.touching(other.tree, element), replace));
    }
    return this.#edit(other, (tree, element, replace) => {
      for (const touched of kind.touching(tree, element)) cut(touched, [element], replace);
    });
  }

  product(other: ElementSet<E>): ElementSet<E> {
    if (other.size < this.size) return other.product(this);
    if (this.size === 0) return this;
    const { kind } = this;
    const common = this.toArray().flatMap((element) => kind.intersect(element, kind.touching(other.tree, element)));
    return ElementSet.of(kind, common);
  }

  contains(other: ElementSet<E>): boolean {
    const { kind, tree } = this;
    return (
      other.size === 0 ||
      other.toArray().every((element) => kind.subtract(element, kind.touching(tree, element)).length === 0)
    );
  }

  equals(other: ElementSet<E>): boolean {
    if (this.size !== other.size) return false;
    if (this === other) return true;
    const theirs = other.toArray();
    return this.toArray().every((element, i) => this.kind.equals(element, theirs[i]));
  }

  /** The objects that only this set has, and those that only `other` has, even if equal. Shared nodes are skipped. */
  changesTo(other: ElementSet<E>): [removed: E[], added: E[]] {
    return diffTrees(this.tree, other.tree);
  }

  #edit(elements: ElementSet<E>, step: (tree: Tree<E>, element: E, replace: Replace<E>) => void): ElementSet<E> {
    if (elements.size === 0) return this;
    const tree = this.tree.clone();
    const [removed, added]: E[][] = [[], []];
    const replace: Replace<E> = (going, coming) => {
      for (const element of going) {
        tree.delete(element);
        removed.push(element);
      }
      for (const element of coming) {
        tree.set(element, undefined);
        added.push(element);
      }
    };
    for (const element of elements.toArray()) step(tree, element, replace);
    if (removed.length + added.length === 0) return this;
    const raised = this.raised - countRaised(this.kind, removed) + countRaised(this.kind, added);
    return new ElementSet(
      this.kind,
      tree,
      raised,
      this.weighted - countWeighted(removed) + countWeighted(added),
      this.#tally.after(removed, added, tree.size),
    );
  }
}

type Replace<E> = (going: readonly E[], coming: readonly E[]) => void;

function countRaised<E>(kind: Kind<E>, elements: readonly E[]): number {
  return elements.reduce((count, element) => count + (kind.isPlanar(element) ? 0 : 1), 0);
}

function countWeighted(elements: readonly Styled[]): number {
  return elements.reduce((count, { style }) => count + Number(style.isWeighted), 0);
}

/** The elements around the place of `probe` in a tree that pass a test, which a whole run of them does. */
export function runAround<E>(tree: Tree<E>, probe: E, belongs: (element: E) => boolean, most = Infinity): E[] {
  const found: E[] = [];
  for (let at = tree.nextLowerKey(probe); at && belongs(at) && found.length <= most; at = tree.nextLowerKey(at))
    found.push(at);
  found.reverse();
  for (const element of tree.keys(probe)) {
    if (!belongs(element) || found.length > most) break;
    found.push(element);
  }
  return found;
}
