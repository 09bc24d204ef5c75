/** `cairnfs-offline-sw.js`: the ready-made service worker, which also installs and serves the app beside it. */
/* oxlint-disable import/no-unassigned-import -- each adds listeners, and the first to answer a request has it */
import './start-serving.ts';
import '../service-worker.ts';
