/**
 * A name that any thread of the origin can test, without waiting, for whether its maker still stands behind it.
 *
 * SQLite asks for locks synchronously, and a Web Lock answers only through the event loop. A blob URL also ends with
 * the worker that made it, and a synchronous request can test it. A wrong answer costs a transaction, never the file.
 */

const ID_LENGTH = 36;

export interface Token {
  readonly id: string;
  /** Whether the token of that id, from any thread, has neither ended nor lost its thread. */
  isLive(id: string): boolean;
  end(): void;
}

const ofThisThread = new Set<string>();

export const isTokenId = (name: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(name);

function answers(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** Without `isShared` the volume is in this thread's memory, where no other thread can have a token. */
export function newToken(isShared: boolean): Token {
  const url = URL.createObjectURL(new Blob(['.']));
  const id = url.slice(-ID_LENGTH);
  ofThisThread.add(id);
  return {
    id,
    isLive: (other) => ofThisThread.has(other) || (isShared && answers(url.slice(0, -ID_LENGTH) + other)),
    end() {
      ofThisThread.delete(id);
      URL.revokeObjectURL(url);
    },
  };
}

/** False where every other thread's token would seem to have ended. */
export function canTestTokens(): boolean {
  const url = URL.createObjectURL(new Blob(['.']));
  const works = isTokenId(url.slice(-ID_LENGTH)) && answers(url);
  URL.revokeObjectURL(url);
  return works;
}
