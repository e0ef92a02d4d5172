import type { BTreeEx } from 'sorted-btree/extended/index.js';

/** A node as sorted-btree 2.1 lays it out. */
interface Node<E> {
  readonly keys: readonly E[];
  readonly children?: readonly Node<E>[];
}

function unshared<T>(a: readonly T[], b: readonly T[]): [T[], T[]] {
  // Most of two lists is usually the same run at either end.
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const [restOfA, restOfB] = [a, b].map((list) => list.slice(head, list.length - tail));
  const [inA, inB] = [new Set(restOfA), new Set(restOfB)];
  return [restOfA.filter((item) => !inB.has(item)), restOfB.filter((item) => !inA.has(item))];
}

/**
 * The objects that only one tree has, and those that only the other has, in order. It goes by identity alone. The
 * library's `diffAgainst` compares keys all along the changed paths, and in a large tree each of those misses the cache.
 */
export function diffTrees<E>(a: BTreeEx<E, undefined>, b: BTreeEx<E, undefined>): [E[], E[]] {
  let levels = [a, b].map((tree) => [(tree as unknown as { _root: Node<E> })._root]);
  for (let height = Math.max(a.height, b.height); height > 0; height--) {
    const open = unshared(levels[0], levels[1]);
    levels = [a, b].map((tree, i) =>
      tree.height < height ? open[i] : open[i].flatMap(({ children = [] }) => children),
    );
  }
  const [before, after] = unshared(levels[0], levels[1]).map((leaves) => leaves.flatMap(({ keys }) => keys));
  return unshared(before, after);
}
