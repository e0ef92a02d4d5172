import { neg } from '../../number/int.js';
import { boundsOf, common, down, girth, HUGE, isClamped, overlap, spanning, type Bounds } from './bounds.js';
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

/** How the winding rises across an edge on the way to a vertex from below or from the left, if the edge is in the way. */
function riseTowards(at: Vertex, { line, from, to, sign }: Edge, isFromBelow: boolean): number {
  if (isFromBelow) return from.compareX(at) <= 0 && at.compareX(to) < 0 && line.side(at) > 0 ? sign : 0;
  const falls = Number(from.compareY(at) > 0) - Number(to.compareY(at) > 0);
  return falls !== 0 && line.side(at) === falls ? sign * falls : 0;
}

/**
 * Whether a vertex that is on no edge is inside. The nearest edge on a ray says so. The ray takes the shorter way out,
 * down or left, and is searched within `reach` first and then further and further, so the answer comes from nearby.
 */
export function isInside(source: EdgeSource, at: Vertex, reach: number): boolean {
  const { bounds } = source;
  const spot = spanning(at, at);
  if (!overlap(spot, bounds)) return false;
  const isDown = spot.minY - bounds.minY <= spot.minX - bounds.minX;
  const [start, end] = isDown ? [spot.minY, bounds.minY] : [spot.minX, bounds.minX];
  const ray = isDown ? Straight.of(at.w, 0, neg(at.x)) : Straight.of(0, at.w, neg(at.y));
  for (let length = Math.max(reach / 2, (start - end) * 1e-6, girth(spot)); ; length *= 4) {
    const isLast = start - length <= end || isClamped(spot);
    const limit = isLast ? -HUGE : start - length;
    const box = boundsOf(
      isDown ? spot.minX : down(limit),
      isDown ? down(limit) : spot.minY,
      0,
      spot.maxX,
      spot.maxY,
      0,
    );
    const steps: Step[] = [];
    // Nothing is beyond the bounds, and a box that reached to infinity would be a poor one in space.
    for (const edge of source.near(common(box, bounds))) {
      const rise = riseTowards(at, edge, isDown);
      if (rise !== 0) steps.push({ at: edge.line.crossing(ray), rise });
    }
    const nearest = netSteps(steps).at(-1);
    if (isLast || (nearest && down(isDown ? nearest.at.fy : nearest.at.fx) > limit))
      return nearest !== undefined && nearest.rise > 0;
  }
}
