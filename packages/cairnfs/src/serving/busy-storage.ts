import { type Driver, isFsError } from '@cairnfs/core';
import { HttpError } from '@cairnfs/sw';

/**
 * When a change is `EBUSY`, a folder means that the file is in use and nothing has changed, which is a 409. A volume
 * means that its storage did not answer. Only whoever opened the driver knows which it is, so that one makes it a 503.
 */
export function withBusyStorage(driver: Driver): Driver {
  return {
    call: (request) =>
      driver.call(request).catch((error: unknown) => {
        const isChange = request.op === 'writeBeneath' || request.op === 'removeBeneath';
        // The refusal to remove a root has no detail.
        throw isChange && isFsError(error, 'EBUSY') && error.detail ? new HttpError(503, error.message) : error;
      }),
    watch: (listener, since) => driver.watch(listener, since),
    close: () => driver.close(),
  };
}
