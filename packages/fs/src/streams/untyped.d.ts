// These packages ship no types. `base.ts` declares the parts that are used.
declare module 'readable-stream/lib/*';
declare module 'events/events.js';
