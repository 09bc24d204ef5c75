import { createHandler } from 'cairnfs/sw';

const handler = createHandler({ volume: 'bench', prefix: '/volume/' });
const cache = caches.open('files');

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('fetch', (event) => {
  if (handler.match(event)) event.respondWith(handler.handle(event));
  else if (event.request.url.includes('/cache/')) event.respondWith(cache.then((files) => files.match(event.request)));
});
