import { add, compare, det, div, gcd, mul, neg, sign, type Int } from '../../number/int.js';
import { toFloat } from '../../number/ratio.js';

/**
 * Geometry in a plane's own two coordinates. Each predicate tries doubles first. A double here is within three
 * roundings of its exact value, and a predicate adds at most four more, so a result past `ERROR` times the size of its
 * terms has the right sign. `TINY` covers underflow, and after an overflow no comparison holds.
 */
const ERROR = 2e-15;
const TINY = 1e-300;

/** `(x, y) / w` with `w > 0`. Those that an edge keeps are in lowest terms. */
export class Vertex {
  readonly fx: number;
  readonly fy: number;
  /** Scratch for a sweep, while it sorts: the number of its stop. */
  place = 0;

  constructor(
    readonly x: Int,
    readonly y: Int,
    readonly w: Int,
    private readonly isReduced = w === 1,
  ) {
    this.fx = toFloat(x, w);
    this.fy = toFloat(y, w);
  }

  reduced(): Vertex {
    if (this.isReduced) return this;
    const common = gcd(gcd(this.w, this.x), this.y);
    return new Vertex(div(this.x, common), div(this.y, common), div(this.w, common), true);
  }

  compareX(other: Vertex): number {
    return compareScaled(this.fx, other.fx, this.x, other.x, this.w, other.w);
  }

  compareY(other: Vertex): number {
    return compareScaled(this.fy, other.fy, this.y, other.y, this.w, other.w);
  }

  /** By x, and then by y: the order of a sweep. */
  compare(other: Vertex): number {
    return this === other ? 0 : this.compareX(other) || this.compareY(other);
  }
}

function compareScaled(fa: number, fb: number, a: Int, b: Int, wa: Int, wb: Int): number {
  const doubt = (Math.abs(fa) + Math.abs(fb)) * ERROR + TINY;
  if (fa - fb > doubt) return 1;
  if (fb - fa > doubt) return -1;
  return wa === wb ? compare(a, b) : compare(mul(a, wb), mul(b, wa));
}

/** The line `ax + by + c = 0`. It runs the way that a sweep does, and is positive on its left. */
export class Straight {
  readonly fa: number;
  readonly fb: number;
  readonly fc: number;

  private constructor(
    readonly a: Int,
    readonly b: Int,
    readonly c: Int,
  ) {
    this.fa = Number(a);
    this.fb = Number(b);
    this.fc = Number(c);
  }

  /** 1 if `ax + by + c` is positive on the left of its line, -1 if on the right, and 0 if it is no line. */
  static senseOf(a: Int, b: Int): number {
    return sign(b) || -sign(a) || 0;
  }

  static of(a: Int, b: Int, c: Int): Straight {
    // Lowest terms are not needed, and for long ones cost more than they save. Edges keep their lines, so none grow.
    const common = typeof a === 'number' && typeof b === 'number' ? gcd(gcd(a, b), c) : 1;
    const by = Straight.senseOf(a, b) < 0 ? neg(common) : common;
    return by === 1 ? new Straight(a, b, c) : new Straight(div(a, by), div(b, by), div(c, by));
  }

  static through(p: Vertex, q: Vertex): Straight {
    return Straight.of(det(p.y, p.w, q.y, q.w), det(p.w, p.x, q.w, q.x), det(p.x, p.y, q.x, q.y));
  }

  /** 1 on the left, which is above unless the line is upright, -1 on the right, and 0 on it. */
  side(p: Vertex): number {
    const x = this.fa * p.fx;
    const y = this.fb * p.fy;
    const value = x + y + this.fc;
    const doubt = (Math.abs(x) + Math.abs(y) + Math.abs(this.fc)) * ERROR + (Math.abs(this.fa) + this.fb) * TINY;
    if (value > doubt) return 1;
    if (-value > doubt) return -1;
    return sign(add(add(mul(this.a, p.x), mul(this.b, p.y)), mul(this.c, p.w)));
  }

  /** By slope, with upright lines last. */
  compareSlope(other: Straight): number {
    if (this === other) return 0;
    const p = other.fa * this.fb;
    const q = this.fa * other.fb;
    const doubt = (Math.abs(p) + Math.abs(q)) * ERROR;
    return p - q > doubt ? 1 : q - p > doubt ? -1 : compare(mul(other.a, this.b), mul(this.a, other.b));
  }

  /** By slope, and then from left to right. */
  compare(other: Straight): number {
    if (this.a === other.a && this.b === other.b) return compare(this.c, other.c);
    const [own, theirs] = this.b === 0 ? [neg(this.a), neg(other.a)] : [this.b, other.b];
    return this.compareSlope(other) || compare(mul(this.c, theirs), mul(other.c, own));
  }

  /** The lines must not be parallel. */
  crossing({ a, b, c }: Straight): Vertex {
    const w = det(this.a, this.b, a, b);
    const x = det(this.b, this.c, b, c);
    const y = det(this.c, this.a, c, a);
    return w < 0 ? new Vertex(neg(x), neg(y), neg(w)) : new Vertex(x, y, w);
  }
}

/** A piece of boundary. `from` comes before `to`; `sign` is 1 if the inside is on the left, and -1 if on the right. */
export class Edge {
  constructor(
    readonly line: Straight,
    readonly from: Vertex,
    readonly to: Vertex,
    readonly sign: number,
  ) {}

  /** With the inside on the left of the way from `a` to `b`, times `sign`. The two must differ. */
  static between(a: Vertex, b: Vertex, sign = 1): Edge {
    const line = Straight.through(a, b);
    return a.compare(b) < 0 ? new Edge(line, a, b, sign) : new Edge(line, b, a, -sign);
  }

  times(factor: number): Edge {
    return factor === 1 ? this : new Edge(this.line, this.from, this.to, this.sign * factor);
  }

  /** What the digest hashes. */
  key(): string {
    const { from, to } = this;
    return `edge ${from.x},${from.y},${from.w} ${to.x},${to.y},${to.w} ${this.sign}`;
  }
}

export const scaled = (edges: readonly Edge[], factor: number): readonly Edge[] =>
  factor === 1 ? edges : factor === 0 ? [] : edges.map((edge) => edge.times(factor));

/** Adds boundaries up: where edges overlap their signs add, and runs of one sign on one line become one edge. */
export function addUp(edges: readonly Edge[]): Edge[] {
  const sorted = edges.toSorted((p, q) => p.line.compare(q.line));
  const result: Edge[] = [];
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    const { line } = sorted[start];
    while (end < sorted.length && sorted[end].line.compare(line) === 0) end++;
    if (end === start + 1) {
      result.push(sorted[start]);
      continue;
    }
    const steps: [Vertex, number][] = [];
    for (let i = start; i < end; i++) steps.push([sorted[i].from, sorted[i].sign], [sorted[i].to, -sorted[i].sign]);
    steps.sort(([p], [q]) => p.compare(q));
    let [from, current, total] = [steps[0][0], 0, 0];
    steps.forEach(([at, step], i) => {
      total += step;
      if (total === current || steps[i + 1]?.[0].compare(at) === 0) return;
      if (current !== 0) result.push(new Edge(line, from, at, current));
      [from, current] = [at, total];
    });
  }
  return result;
}
