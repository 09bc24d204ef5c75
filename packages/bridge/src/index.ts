export { relayReply } from './blocking/relay.ts';
export { type Connection, connectDriver } from './client.ts';
export { hostDriver } from './host.ts';
export { withPageCache } from './cache/page-cache.ts';
