import type { AbortableDriver, CheckReport, Progress } from '@cairnfs/core';

/** The options of `volume.check`. */
export interface CheckOptions {
  /** Mend what is found. What has lost its place, or part of its content, goes under `/lost+found`. */
  repair?: boolean | undefined;
  /** Stops the check, which then rejects with the signal's reason. A repair that has begun is finished. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

let lastJob = 0;

/** Drives a check one step at a time, so that the handle's other calls go on meanwhile. */
export async function check(
  driver: AbortableDriver,
  { repair, signal, onProgress }: CheckOptions = {},
): Promise<CheckReport> {
  const request = { op: 'check', job: ++lastJob, repair: repair === true, cancel: false } as const;
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, total, report } = await driver.call(request, signal);
      onProgress?.({ done, total });
      if (report) return report;
    }
  } catch (error) {
    driver.call({ ...request, cancel: true }).catch(() => {});
    throw error;
  }
}
