import type { PortableReadStream } from '../types/streams.ts';
import { DISPOSE } from '../disposal.ts';
import { EventEmitter } from './base.ts';

const LINE_END = /\r\n|[\n\r\u2028\u2029]/;
/** The input is paused while more lines than this wait for a loop. */
const MAX_WAITING = 1024;

/** The part of `readline.Interface` that means something for a file. */
export class Lines extends EventEmitter<{ line: [string]; error: [Error]; close: []; pause: []; resume: [] }> {
  readonly input: PortableReadStream;
  readonly terminal = false;
  closed = false;
  paused = false;
  #partial = '';
  #endedInReturn = false;
  #iterator: AsyncGenerator<string, undefined> | undefined;

  constructor(input: PortableReadStream) {
    super();
    this.input = input;
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    input.on('data', (chunk) =>
      this.#take(typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true })),
    );
    input.on('error', (error) => this.closed || this.emit('error', error));
    input.on('end', () => {
      if (this.#partial !== '' && !this.closed) this.emit('line', this.#partial);
      this.close();
    });
    // A handle that is closed destroys its stream, and a loop must not wait for ever.
    input.on('close', () => this.close());
  }

  #take(text: string): void {
    if (text === '' || this.closed) return;
    const lines = text.slice(this.#endedInReturn && text.startsWith('\n') ? 1 : 0).split(LINE_END);
    this.#endedInReturn = text.endsWith('\r');
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop()!;
    for (const line of lines) this.emit('line', line);
  }

  pause(): this {
    return this.#setPaused(true);
  }

  resume(): this {
    return this.closed ? this : this.#setPaused(false);
  }

  #setPaused(paused: boolean): this {
    if (this.paused === paused) return this;
    this.paused = paused;
    const action = paused ? 'pause' : 'resume';
    this.input[action]();
    this.emit(action);
    return this;
  }

  close(): void {
    if (this.closed) return;
    this.pause();
    this.closed = true;
    this.emit('close');
  }

  [DISPOSE](): void {
    this.close();
  }

  [Symbol.asyncIterator](): AsyncGenerator<string, undefined> {
    if (this.#iterator) return this.#iterator;
    const waiting: string[] = [];
    let failure: Error | undefined;
    let wake: (() => void) | undefined;
    this.on('line', (line) => {
      if (waiting.push(line) > MAX_WAITING) this.pause();
      wake?.();
    });
    this.on('error', (error) => {
      failure = error;
      wake?.();
    });
    this.on('close', () => wake?.());
    async function* iterate(lines: Lines): AsyncGenerator<string, undefined> {
      try {
        for (;;) {
          const batch = waiting.splice(0);
          if (batch.length > MAX_WAITING) lines.resume();
          if (batch.length > 0) yield* batch;
          else if (failure) throw failure;
          else if (lines.closed) return;
          else await new Promise<void>((resolve) => (wake = resolve));
        }
      } finally {
        lines.close();
      }
    }
    return (this.#iterator = iterate(this));
  }
}
