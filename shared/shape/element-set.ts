import { BTreeEx } from 'sorted-btree/extended/index.js';
import { Tally } from './digest.js';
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
  /** The element of the tree that `element` is part of. */
  host(tree: Tree<E>, element: E): E | undefined;
  /** What is left of `element` without `others`, which touch it. The very same object if that is all of it. */
  subtract(element: E, others: readonly E[]): E[];
  /** What `element` has in common with `others`, which touch it. */
  intersect(element: E, others: readonly E[]): E[];
}

const NODE_SIZE = 32;

/**
 * The maximal elements of one kind, in a copy-on-write balanced tree. Every operation walks the smaller operand and
 * looks its elements up in the larger, and a result shares all untouched nodes with the set that it was made from.
 */
export class ElementSet<E> implements Iterable<E> {
  readonly #tally: Tally<E>;

  private constructor(
    private readonly kind: Kind<E>,
    /** Never changed once the set exists. */
    readonly tree: Tree<E>,
    /** How many elements do not lie in z = 0. */
    readonly raised: number,
    tally?: Tally<E>,
  ) {
    this.#tally = tally ?? Tally.of({ [Symbol.iterator]: () => tree.keys() });
  }

  static of<E>(kind: Kind<E>, elements: readonly E[]): ElementSet<E> {
    const maximal = kind.merge(elements.toSorted(kind.compare));
    const tree = BTreeEx.bulkLoad(
      maximal,
      new Array<undefined>(maximal.length).fill(undefined),
      NODE_SIZE,
      kind.compare,
    );
    return new ElementSet(kind, tree, countRaised(kind, maximal));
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

  host(element: E): E | undefined {
    return this.kind.host(this.tree, element);
  }

  sum(other: ElementSet<E>): ElementSet<E> {
    if (other.size > this.size) return other.sum(this);
    const { kind } = this;
    return this.#edit(other, (tree, element, replace) => {
      if (kind.host(tree, element)) return;
      const touching = kind.touching(tree, element);
      replace(touching, kind.merge([...touching, element].sort(kind.compare)));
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
    const { kind } = this;
    const common = this.toArray().flatMap((element) => kind.intersect(element, kind.touching(other.tree, element)));
    return ElementSet.of(kind, common);
  }

  contains(other: ElementSet<E>): boolean {
    for (const element of other) if (!this.host(element)) return false;
    return true;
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
    return new ElementSet(this.kind, tree, raised, this.#tally.after(removed, added, tree.size));
  }
}

type Replace<E> = (going: readonly E[], coming: readonly E[]) => void;

function countRaised<E>(kind: Kind<E>, elements: readonly E[]): number {
  return elements.reduce((count, element) => count + (kind.isPlanar(element) ? 0 : 1), 0);
}
