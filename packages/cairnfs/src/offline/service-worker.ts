/**
 * `cairnfs-offline-sw.js`: the ready-made service worker, which also installs and serves the app beside it. The
 * routes of `serve` hide the app's files under their prefix, as they do the web server's.
 */
import { startWorker } from '../serving/ready-made.ts';
import { keepApp } from './worker.ts';

startWorker(keepApp());
