/**
 * `cairnfs-sw.js`, the ready-made service worker. An app's own classic worker can load it too, and then keeps
 * its own life cycle and every request outside the prefix:
 *
 *     self.CAIRNFS_PREFIX = '/preview/'; importScripts('/cairnfs-sw.js');
 */
import { startWorker } from './serving/ready-made.ts';

startWorker();
