/**
 * A name that any thread of the origin can test, without waiting, for whether its maker still stands behind it.
 *
 * SQLite asks for locks synchronously, and a Web Lock answers only through the event loop. A blob URL also ends with
 * the worker that made it, and a synchronous request can test it. A wrong answer costs a transaction, never the file.
 */

import { fsError } from '@cairnfs/core';

const ID_LENGTH = 36;
/** How long the browser may take to answer for another thread's token, and for the test at opening. */
const ANSWER_MS = 2000;
const FIRST_ANSWER_MS = 10_000;
/** SQLite tries for a lock dozens of times, so a token that gave no answer is not asked for again for this long. */
const SILENCE_MS = 10_000;

export interface Token {
  readonly id: string;
  /** Whether the token of that id, from any thread, has neither ended nor lost its thread. */
  isLive(id: string): boolean;
  end(): void;
}

const ofThisThread = new Set<string>();
let silent: { url: string; until: number } | undefined;

export const isTokenId = (name: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(name);

function ask(url: string, timeout: number): 'live' | 'ended' | 'silent' {
  const start = performance.now();
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.timeout = timeout;
    request.send();
    if (request.status === 200) return 'live';
  } catch (error) {
    if (error instanceof DOMException && error.name === 'TimeoutError') return 'silent';
  }
  // A browser may report a time-out as it does any other failure.
  return performance.now() - start < timeout / 2 ? 'ended' : 'silent';
}

/** Silence is no proof that the holder has gone, so it keeps its lock and the asker gets `SQLITE_BUSY`. */
function mayBeLive(url: string): boolean {
  if (silent?.url === url && performance.now() < silent.until) return true;
  const answer = ask(url, ANSWER_MS);
  if (answer === 'silent') silent = { url, until: performance.now() + SILENCE_MS };
  return answer !== 'ended';
}

/** Without `isShared` the volume is in this thread's memory, where no other thread can have a token. */
export function newToken(isShared: boolean): Token {
  const url = URL.createObjectURL(new Blob(['.']));
  const id = url.slice(-ID_LENGTH);
  ofThisThread.add(id);
  return {
    id,
    isLive: (other) => ofThisThread.has(other) || (isShared && mayBeLive(url.slice(0, -ID_LENGTH) + other)),
    end() {
      ofThisThread.delete(id);
      URL.revokeObjectURL(url);
    },
  };
}

/** False where every other thread's token would seem to have ended. */
export function canTestTokens(): boolean {
  const url = URL.createObjectURL(new Blob(['.']));
  const answer = isTokenId(url.slice(-ID_LENGTH)) && ask(url, FIRST_ANSWER_MS);
  URL.revokeObjectURL(url);
  if (answer !== 'silent') return answer === 'live';
  throw fsError('EBUSY', {
    detail: "the browser does not answer a request for a blob: URL, which SQLite's locks need",
  });
}
