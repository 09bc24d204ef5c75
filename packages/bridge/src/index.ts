export { relayReply } from './blocking/relay.ts';
export { connectDriver, SCRIPT_MISSING } from './client.ts';
export type { Connection } from './connection.ts';
export { hostDriver } from './host.ts';
export { fromReply, type Reply, toFailure, toReply, transferables } from './protocol.ts';
export { withPageCache } from './cache/page-cache.ts';
