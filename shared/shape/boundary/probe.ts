import { neg } from '../../number/int.js';
import { boundsOf, down, HUGE, isClamped, spanning, type Bounds } from './bounds.js';
import { Straight, type Edge, type Vertex } from './edge.js';

/** An area that is known through those of its edges that reach into a box. It may give others too. */
export interface EdgeSource {
  readonly bounds: Bounds;
  near(box: Bounds): readonly Edge[];
}

export interface Step {
  readonly at: Vertex;
  readonly rise: number;
}

/** In order along their line, with those at one place added up, and without those that then come to nothing. */
export function netSteps(steps: Step[]): Step[] {
  const net: Step[] = [];
  for (const step of steps.sort((a, b) => a.at.compare(b.at))) {
    const last = net.at(-1);
    if (last?.at.compare(step.at) !== 0) net.push(step);
    else if (last.rise + step.rise === 0) net.pop();
    else net[net.length - 1] = { at: step.at, rise: last.rise + step.rise };
  }
  return net;
}

/**
 * Whether a vertex that is on no edge is inside. The nearest edge under it says so, and is looked for within `reach`
 * first and then further and further down, so that the answer usually comes from nearby.
 */
export function isInside(source: EdgeSource, at: Vertex, reach: number): boolean {
  const { bounds } = source;
  const spot = spanning(at, at);
  if (spot.maxX < bounds.minX || spot.minX > bounds.maxX || spot.minY > bounds.maxY) return false;
  const plumb = Straight.of(at.w, 0, neg(at.x));
  for (let depth = Math.max(reach, (bounds.maxY - bounds.minY) * 1e-6, spot.maxY - spot.minY); ; depth *= 4) {
    const isLast = spot.minY - depth <= bounds.minY || isClamped(spot);
    const floor = isLast ? -HUGE : spot.minY - depth;
    const steps: Step[] = [];
    for (const { line, from, to, sign: rise } of source.near(
      boundsOf(spot.minX, down(floor), 0, spot.maxX, spot.maxY, 0),
    )) {
      if (from.compareX(at) <= 0 && at.compareX(to) < 0 && line.side(at) > 0)
        steps.push({ at: line.crossing(plumb), rise });
    }
    const nearest = netSteps(steps).at(-1);
    if (isLast || (nearest && down(nearest.at.fy) > floor)) return nearest !== undefined && nearest.rise > 0;
  }
}
