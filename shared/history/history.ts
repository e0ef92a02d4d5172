import type { Rule } from '../grammar/rule.js';
import { InputError, quote } from '../input/error.js';
import type { Shape } from '../shape/shape.js';
import { readEvent, type Event } from './event.js';
import { decide, EMPTY_DESIGN, type Decision, type Design } from './operation.js';

/** Who sent an operation, and when. */
export interface Stamp {
  id: string;
  author: string;
  time: string;
}

/** A seek replays fewer events than this. Snapshots share most of their memory. */
const SNAPSHOT_EVERY = 32;

/** A list of events that only grows, and the design that they lead to from the empty shape. */
export class History {
  readonly #events: Event[] = [];
  readonly #byId = new Map<string, Event>();
  readonly #snapshots = [EMPTY_DESIGN];
  #design = EMPTY_DESIGN;

  /** Recomputes every applied event. Throws an `InputError` that names the first one that is wrong. */
  static replay(events: Iterable<unknown>): History {
    const history = new History();
    for (const event of events) history.append(event);
    return history;
  }

  get events(): readonly Event[] {
    return this.#events;
  }

  /** Of the last event, or 0. */
  get seq(): number {
    return this.#events.length;
  }

  get shape(): Shape {
    return this.#design.shape;
  }

  /** By the id of the operation that defined each. */
  get rules(): ReadonlyMap<string, Rule> {
    return this.#design.rules;
  }

  /** @internal */
  get design(): Design {
    return this.#design;
  }

  /** The event with an id. */
  get(id: string): Event | undefined {
    return this.#byId.get(id);
  }

  /** The shape after the event `seq`. At 0 it is empty. */
  shapeAt(seq: number): Shape {
    if (!Number.isInteger(seq) || seq < 0 || seq > this.seq) {
      throw new InputError(`there is no event ${seq}: the history runs from 0 to ${this.seq}`);
    }
    if (seq === this.seq) return this.shape;
    const snapshot = Math.floor(seq / SNAPSHOT_EVERY);
    return this.#events.slice(snapshot * SNAPSHOT_EVERY, seq).reduce(replayEvent, this.#snapshots[snapshot]).shape;
  }

  /** Decides an operation, which is plain JSON, and adds its event. An id that is known brings its first event. */
  record(op: unknown, stamp: Stamp): Event {
    return this.recordBy((design) => decide(design, stamp.id, op), op, stamp);
  }

  /** @internal As `record`, with the verdict left to the caller. */
  recordBy(judge: (design: Design) => Decision, op: unknown, { id, author, time }: Stamp): Event {
    const known = this.get(id);
    if (known) return known;
    const decision = judge(this.#design);
    const [design, verdict] =
      decision.outcome === 'applied' ? [decision.design, { outcome: decision.outcome }] : [this.#design, decision];
    return this.#push({ seq: this.seq + 1, id, author, time, op, ...verdict, digest: design.shape.digest }, design);
  }

  /** Adds an event that was decided elsewhere. If it does not follow, this throws an `InputError` and adds nothing. */
  append(json: unknown): Event {
    const event = readEvent(json);
    const place = `event ${event.seq}`;
    if (event.seq !== this.seq + 1) throw new InputError(`event ${this.seq + 1} should come next`, place);
    const twin = this.get(event.id);
    if (twin) throw new InputError(`the id ${quote(event.id)} is already that of event ${twin.seq}`, place);
    const design = replayEvent(this.#design, event);
    if (design.shape.digest !== event.digest) {
      throw new InputError(
        `wrong digest: it records ${quote(event.digest)}, and replay gives "${design.shape.digest}"`,
        place,
      );
    }
    return this.#push(event, design);
  }

  #push(event: Event, design: Design): Event {
    this.#events.push(event);
    this.#byId.set(event.id, event);
    this.#design = design;
    if (event.seq % SNAPSHOT_EVERY === 0) this.#snapshots.push(design);
    return event;
  }
}

/** A verdict is final: a rejection is taken on trust, and an applied event is held to no limits. */
function replayEvent(design: Design, { seq, id, op, outcome }: Event): Design {
  if (outcome === 'rejected') return design;
  const decision = decide(design, id, op);
  if (decision.outcome === 'applied') return decision.design;
  throw new InputError(`it is recorded as applied, but does not apply: ${decision.reason}`, `event ${seq}`);
}
