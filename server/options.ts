export const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface ServerOptions {
  /** `127.0.0.1` by default. */
  host?: string;
  /** 4780 by default; 0 picks a free one. */
  port?: number;
  /** The folder for the store, `iceray-data` by default. */
  data?: string;
  /** Other origins whose pages may use the server, such as `https://example.org`, or `*` for all. */
  origins?: readonly string[];
  /** `warn` by default. The log goes to standard error. */
  logLevel?: LogLevel;
}

export const DEFAULTS = { host: '127.0.0.1', port: 4780, data: 'iceray-data' };
