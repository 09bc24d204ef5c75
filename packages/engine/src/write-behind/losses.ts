/**
 * Who has yet to hear that acknowledged calls were lost. As on Linux, each party hears once, whoever asks first: the
 * handle, each descriptor that was open at the time, and each guest of a share.
 */

import { type DriverRequest, type ErrorCode, fsError, isFsError, onlyReads } from '@cairnfs/core';

/** These say that the store failed or is gone. Any other code would be taken for a fact about the call's own files. */
const ABOUT_THE_STORE: readonly ErrorCode[] = ['EIO', 'ENOSPC', 'ENODEV', 'EMEDIUMTYPE'];

/** The error of a call that is given up because an earlier call failed with `cause`. */
export function givenUp(cause: unknown): unknown {
  if (!isFsError(cause) || ABOUT_THE_STORE.includes(cause.code)) return cause;
  const detail = cause.detail ?? 'an earlier call failed';
  return fsError('ECANCELED', { detail: `${detail}; that was ${cause.code}, and this call was given up with it` });
}

/** Whether a request that has not been answered can still be, after the calls before it were lost. */
export const survivesLoss = (request: DriverRequest): boolean =>
  onlyReads(request) || request.op === 'statfs' || request.op === 'usage' || request.op === 'dataKey';

/** No descriptor has this number. */
const HANDLE = -1;

/** A confined call must not take from the owner what is the owner's to hear. */
function partiesOf(request: DriverRequest): number[] {
  const parties = request.op === 'fsync' ? [request.fd] : [];
  return request.chroot || 'guest' in request ? parties : [...parties, HANDLE];
}

export class Losses {
  count = 0;
  last: Error | undefined;
  /** The first loss that the handle, or a descriptor, has not heard of. */
  readonly #untold = new Map<number, Error>();
  /** What `count` was when each guest last heard of a loss. */
  readonly #toldToGuests = new Map<string, number>();

  add(loss: Error, descriptors: Iterable<number>): void {
    this.count++;
    this.last = loss;
    for (const party of [HANDLE, ...descriptors]) if (!this.#untold.has(party)) this.#untold.set(party, loss);
  }

  /** The number may be given out again. */
  noteClosed(fd: number): void {
    this.#untold.delete(fd);
  }

  /** What the maker of a request has not heard of. */
  untold(request: DriverRequest): Error | undefined {
    if (request.op === 'flush' && request.guest !== undefined) {
      return (this.#toldToGuests.get(request.guest) ?? 0) < this.count ? this.last : undefined;
    }
    return partiesOf(request)
      .map((party) => this.#untold.get(party))
      .find(Boolean);
  }

  /** The request is about to fail with a loss, which stands for all the losses so far. */
  noteTold(request: DriverRequest): void {
    if (request.op === 'flush' && request.guest !== undefined) this.#toldToGuests.set(request.guest, this.count);
    for (const party of partiesOf(request)) this.#untold.delete(party);
  }
}
