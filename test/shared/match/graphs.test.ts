import { instance } from '@viz-js/viz';
import { describe, expect, it } from 'vitest';
import { graphToDOT, Shape, shapeGraph } from '../../../shared/index.js';
import { grid, shape, square, TWO_SQUARES } from '../../support/notation.js';

const sizeOf = (text, options) => {
  const { nodes, edges } = shapeGraph(shape(text), options);
  return [nodes.length, edges.length];
};

describe('the five graphs', () => {
  it.each([
    // Of the grid's 8 lines, each has 4 stops.
    ['maximal', [12, 8], [8, 8]],
    ['direct', [16, 24], [10, 12]],
    ['over-complete', [16, 48], [10, 16]],
    ['elaborate', [24, 32], [18, 20]],
    ['inverted', [8, 56], [8, 56]],
  ])('%s has the nodes and edges that can be counted by eye', (kind, ofGrid, ofSquares) => {
    expect([sizeOf(grid(3), { kind }), sizeOf(TWO_SQUARES, { kind })]).toEqual([ofGrid, ofSquares]);
  });

  it.each(['inverted', 'maximal', 'direct', 'over-complete', 'elaborate'])(
    '%s is read by Graphviz, with labels as text',
    async (kind) => {
      const label = 'a"]; x -> y [label="\\N &amp; <b>';
      const graph = shapeGraph(shape(TWO_SQUARES).sum(Shape.fromJSON({ points: [{ at: [0, 0], label }] })), { kind });
      const [graphviz, dot] = [await instance(), graphToDOT(graph)];
      const { objects, edges } = graphviz.renderJSON(dot);
      expect([objects.length, edges.length]).toEqual([graph.nodes.length, graph.edges.length]);
      expect(graphviz.renderString(dot, { format: 'svg' })).toContain(
        '>a&quot;]; x &#45;&gt; y [label=&quot;\\N &amp;amp; &lt;b&gt;</text>',
      );
    },
  );

  it('refuses a graph that is too large', () => {
    expect(() => shapeGraph(shape(grid(600)))).toThrow('past the limit of 1000000 edges');
  });
});

describe('the inverted graph', () => {
  it('tells the kinds of crossing apart, and has none for skew carriers', () => {
    const { edges } = shapeGraph(shape('0,0 4,0; 1,0 1,1; 2,1 2,2; 6,1 7,2; 0,5,1 1,7,1'));
    const fromBase = edges
      .filter(({ from }) => from === 'c2')
      .map(({ kind, at, order, drawn }) => [order, kind, at, drawn]);
    expect(fromBase).toEqual([
      [0, 'full', [1, 0, 0], [false, true]],
      [1, 'partial', [2, 0, 0], [false, false]],
      [2, 'empty', [5, 0, 0], [false, false]],
    ]);
    expect(edges.filter(({ kind }) => kind === 'parallel').map(({ from, to }) => from + to)).toEqual(['c0c1', 'c1c0']);
    expect(edges.filter(({ from }) => from === 'c4')).toEqual([]);
  });

  it('has one node for a carrier, and knows coincident crossings as such', () => {
    const { nodes, edges } = shapeGraph(shape('-1,0 1,0; 3,0 4,0; 0,-1 0,1; -1,-1 1,1'));
    expect(nodes.map(({ lines }) => lines.length)).toEqual([1, 2, 1]);
    expect(edges.map(({ crossing, order }) => [crossing, order])).toEqual(Array(6).fill([0, 0]));
  });

  it.each([
    // Crossings under full, nonempty, segments, all and auto.
    ['a square', square(0, 0, 1), [4, 4, 4, 6, 4]],
    ['a triangle with open corners', '1,0 2,0; 0,1 0,2; 2,1 1,2', [0, 0, 3, 3, 3]],
    ['a U that narrows', '1,2 0,0 4,0 3,2', [2, 2, 3, 3, 2]],
    ['a U that widens', '-1,2 0,0 4,0 5,2', [2, 2, 2, 3, 2]],
    ['three parallel lines', '0,0 1,0; 0,1 1,1; 0,2 1,2', [0, 0, 3, 3, 3]],
    ['a chevron', '0,0 4,0 1,1 0,4 0,0', [4, 6, 4, 6, 4]],
    ['two squares apart', `${square(0, 0, 1)}; ${square(3, 5, 1)}`, [8, 8, 8, 28, 28]],
  ])('takes the crossings of %s by each heuristic', (_, text, expected) => {
    expect(
      ['full', 'nonempty', 'segments', 'all', 'auto'].map((crossings) => sizeOf(text, { crossings })[1] / 2),
    ).toEqual(expected);
  });
});
