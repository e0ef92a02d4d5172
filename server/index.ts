export type { ServerOptions } from './options.js';
export { startServer, type Server } from './server.js';
