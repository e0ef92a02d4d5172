import { clusters, enclosing, girth, holds, overlap, type Bounds } from './bounds.js';

interface Leaf<T> {
  readonly bounds: Bounds;
  readonly item: T;
  readonly children?: undefined;
}

interface Branch<T> {
  readonly bounds: Bounds;
  readonly children: readonly Node<T>[];
}

type Node<T> = Leaf<T> | Branch<T>;

const MAX_CHILDREN = 16;

const branch = <T>(children: readonly Node<T>[]): Branch<T> => ({
  bounds: enclosing(children.map(({ bounds }) => bounds)),
  children,
});

function pack<T>(leaves: readonly Leaf<T>[]): Branch<T> {
  if (leaves.length <= MAX_CHILDREN) return branch(leaves);
  return branch(clusters(leaves, Math.min(8, 2 ** Math.ceil(Math.log2(leaves.length / MAX_CHILDREN)))).map(pack));
}

/** The node with one more leaf, in two halves if it has grown too large. */
function insert<T>({ children }: Branch<T>, leaf: Leaf<T>): Branch<T>[] {
  let best: Branch<T> | undefined;
  let least = Infinity;
  for (const child of children) {
    if (!child.children) continue;
    // The one that grows least, and among those the smallest.
    const cost = girth(enclosing([child.bounds, leaf.bounds])) - 0.999 * girth(child.bounds);
    if (cost < least) [best, least] = [child, cost];
  }
  const grown = best ? children.toSpliced(children.indexOf(best), 1, ...insert(best, leaf)) : [...children, leaf];
  return clusters(grown, grown.length > MAX_CHILDREN ? 2 : 1).map(branch);
}

/** The node without an item, or nothing if the item is not in it. */
function remove<T>({ children }: Branch<T>, item: T, bounds: Bounds): Branch<T> | undefined {
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (!child.children) {
      if (child.item === item) return branch(children.toSpliced(i, 1));
    } else if (holds(child.bounds, bounds)) {
      const rest = remove(child, item, bounds);
      if (rest) return branch(rest.children.length > 0 ? children.with(i, rest) : children.toSpliced(i, 1));
    }
  }
  return undefined;
}

function collect<T>(node: Branch<T>, bounds: Bounds | undefined, found: T[]): T[] {
  for (const child of node.children) {
    if (bounds && !overlap(child.bounds, bounds)) continue;
    if (child.children) collect(child, bounds, found);
    else found.push(child.item);
  }
  return found;
}

/**
 * A copy-on-write R-tree, so that each version of a plane or a solid finds its boundary by place and shares the rest.
 * rbush cannot be cloned cheaply.
 */
export class BoxTree<T> {
  private constructor(
    private readonly measure: (item: T) => Bounds,
    private readonly root: Branch<T>,
    readonly size: number,
  ) {}

  static of<T>(items: readonly T[], measure: (item: T) => Bounds): BoxTree<T> {
    return new BoxTree(measure, pack(items.map((item) => ({ bounds: measure(item), item }))), items.length);
  }

  get bounds(): Bounds {
    return this.root.bounds;
  }

  /** In no fixed order. */
  all(): T[] {
    return collect(this.root, undefined, []);
  }

  near(bounds: Bounds): T[] {
    return holds(bounds, this.bounds) ? this.all() : collect(this.root, bounds, []);
  }

  hasNear(bounds: Bounds): boolean {
    const search = (node: Node<T>): boolean => overlap(node.bounds, bounds) && (node.children?.some(search) ?? true);
    return search(this.root);
  }

  /** `removed` must be in the tree. */
  edited(removed: readonly T[], added: readonly T[]): BoxTree<T> {
    const { measure } = this;
    if (4 * (removed.length + added.length) > this.size) {
      const going = new Set(removed);
      return BoxTree.of([...this.all().filter((item) => !going.has(item)), ...added], measure);
    }
    let { root } = this;
    for (const item of removed) root = remove(root, item, measure(item)) ?? root;
    for (const item of added) {
      const halves = insert(root, { bounds: measure(item), item });
      root = halves.length === 1 ? halves[0] : branch(halves);
    }
    return new BoxTree(measure, root, this.size - removed.length + added.length);
  }
}
