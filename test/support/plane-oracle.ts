// Planes in z = 0, position by position, with fraction.js and none of the code under test.
import { fraction, unique, vector } from './oracle.js';

const edgesOf = ({ rings }) => rings.flatMap((ring) => ring.map((at, i) => [vector(at), vector(ring.at(i - 1))]));
const sorted = (values) => unique(values, (value) => value.toFraction()).sort((a, b) => a.compare(b));
const spans = ([[x1], [x2]], x) => x1.compare(x) * x2.compare(x) < 0;
const heightAt = ([[x1, y1], [x2, y2]], x) => y1.add(y2.sub(y1).mul(x.sub(x1)).div(x2.sub(x1)));

/** Cuts the plane into upright trapezia that no edge passes through, and gives the middle and area of each. */
export function trapezia(planes) {
  const edges = planes.flatMap(edgesOf).filter(([[x1], [x2]]) => !x1.equals(x2));
  const crossings = edges.flatMap((a, i) =>
    edges.slice(0, i).flatMap((b) => {
      const gap = (x) => heightAt(a, fraction(x)).sub(heightAt(b, fraction(x)));
      const x = gap(0).equals(gap(1)) ? undefined : gap(0).div(gap(0).sub(gap(1)));
      return x && spans(a, x) && spans(b, x) ? [x] : [];
    }),
  );
  const xs = sorted([...crossings, ...edges.flat().map(([x]) => x)]);
  return xs.slice(1).flatMap((right, i) => {
    const x = xs[i].add(right).div(2);
    const ys = sorted(edges.filter((edge) => spans(edge, x)).map((edge) => heightAt(edge, x)));
    return ys
      .slice(1)
      .map((top, j) => ({ at: [x, ys[j].add(top).div(2)], area: top.sub(ys[j]).mul(right.sub(xs[i])) }));
  });
}

/** For a position that is on no edge, and not in line with a corner above or below it. */
export function coverTest(plane) {
  const edges = edgesOf(plane);
  return ([x, y]) => edges.filter((edge) => spans(edge, x) && heightAt(edge, x).compare(y) < 0).length % 2 === 1;
}

/** The weights of the planes of one layer at a position. */
export function weightsAt({ planes = [] }, layer) {
  const tests = planes.filter((plane) => plane.layer === layer).map((plane) => [coverTest(plane), plane.weight ?? 1]);
  return (at) => tests.filter(([covers]) => covers(at)).map(([, weight]) => weight);
}

/** Positive if the ring is anticlockwise. */
export const signedArea = (ring) =>
  edgesOf({ rings: [ring] }).reduce(
    (sum, [[x1, y1], [x2, y2]]) => sum.add(x2.mul(y1).sub(x1.mul(y2)).div(2)),
    fraction(0),
  );
