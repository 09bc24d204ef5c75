/** What is used of `readable-stream` and `events`. The build gives them `process.ts` and our `Buffer`. */

// An ambient declaration cannot be imported.
// oxlint-disable-next-line typescript/triple-slash-reference
/// <reference path="./untyped.d.ts" />

import Events from 'events/events.js';
import Stream from 'readable-stream/lib/stream.js';
import type { Done, Emitter, PortableReadStream, PortableStream, PortableWriteStream } from '../types/streams.ts';

/** A class from before `class`, which a subclass calls on its own `this`. */
export interface Callable<Instance> {
  (this: Instance, options: object): void;
  prototype: Instance;
}

export const EventEmitter: new <Events>() => Emitter<Events> = Events;
export const Readable: Callable<PortableReadStream> = Stream.Readable;
export const Writable: Callable<PortableWriteStream> = Stream.Writable;
export const finished: (stream: PortableStream, callback: Done) => void = Stream.finished;
