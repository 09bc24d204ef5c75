/** `cairnfs-offline.js`: the script that makes a page an offline app, with the service worker that lies beside it. */
import { registerOffline } from './page.ts';

const script = document.currentScript;
registerOffline({
  scriptURL: new URL('cairnfs-sw.js', script instanceof HTMLScriptElement ? script.src : location.href),
});
