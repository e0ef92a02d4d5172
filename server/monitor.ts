import { destination, pino, type Logger } from 'pino';
import { Counter, Gauge, Registry } from 'prom-client';
import type { LogLevel } from './options.js';

/** One server's log, which goes to standard error, and its metrics. Neither ever holds a token or a URL. */
export class Monitor {
  readonly log: Logger;
  readonly registry = new Registry();
  readonly events = new Counter({
    name: 'iceray_events_total',
    help: 'Events stored',
    labelNames: ['outcome'],
    registers: [this.registry],
  });
  readonly rooms = new Gauge({ name: 'iceray_rooms', help: 'Rooms in memory', registers: [this.registry] });
  readonly sockets = new Gauge({ name: 'iceray_sockets', help: 'Sockets in rooms', registers: [this.registry] });

  constructor(level: LogLevel) {
    this.log = pino({ level }, destination({ dest: 2, sync: true }));
  }
}
