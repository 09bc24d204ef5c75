/** The calls whose callers are waiting, so that those waits can end while the engine goes on waiting for its store. */

import type { DriverRequest } from '@cairnfs/core';
import { outcomeUnknown } from '../commit/faults.ts';
import { survivesLoss } from './losses.ts';

/** The request that ends what another has opened, given its result. */
function endingOf(request: DriverRequest, result: unknown): DriverRequest | undefined {
  const { op } = request.op === 'inSnapshot' ? request.request : request;
  if (op === 'begin') return { op: 'end', transaction: result as number, commit: false };
  if (op === 'openVersion') return { op: 'close', fd: (result as { fd: number }).fd };
  return op === 'open' || op === 'stage' ? { op: 'close', fd: result as number } : undefined;
}

export class Unanswered {
  readonly #failures = new Set<(error: unknown) => void>();
  readonly #answer: (request: DriverRequest) => Promise<unknown>;

  constructor(answer: (request: DriverRequest) => Promise<unknown>) {
    this.#answer = answer;
  }

  /** Gives the request's answer, unless `failAll` comes first. What the request then still opens is closed again. */
  call(request: DriverRequest): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown): void => reject(survivesLoss(request) ? error : outcomeUnknown(error));
      this.#failures.add(fail);
      this.#answer(request).then(
        (result) => {
          if (this.#failures.delete(fail)) return resolve(result);
          const ending = endingOf(request, result);
          if (ending) this.#answer(ending).catch(() => {});
        },
        (error: unknown) => this.#failures.delete(fail) && reject(error),
      );
    });
  }

  /** Fails the calls with the store's time-out. Each may still be carried out. */
  failAll(error: unknown): void {
    for (const fail of this.#failures) fail(error);
    this.#failures.clear();
  }
}
