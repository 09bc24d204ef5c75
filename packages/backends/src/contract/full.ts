/** What a backend does when its storage is full: a change is made or refused, and no file is lost in between. */

import { type DriverRequest, isFsError } from '@cairnfs/core';
import { type Cases, copying, LARGE, type Probe, writing } from './probe.ts';

const SOURCE = '/dir/large.bin';

/** Each gives `dest` the content `LARGE`. */
const REPLACEMENTS: Record<string, (dest: string) => DriverRequest> = {
  writeFile: (dest) => writing(dest, LARGE),
  copyFile: (dest) => ({ op: 'copyFile', path: SOURCE, dest, mode: 0 }),
  cp: (dest) => copying(SOURCE, dest),
  rename: (dest) => ({ op: 'rename', path: SOURCE, dest }),
};

async function isRefused(probe: Probe, request: DriverRequest): Promise<boolean> {
  try {
    await probe.call(request);
    return false;
  } catch (error) {
    if (isFsError(error, 'ENOSPC')) return true;
    throw error;
  }
}

/** `fill` leaves the backend room for small changes, but not for `LARGE`. */
export function whenFull(fill: () => void): Cases {
  const cases: Cases = {};
  for (const [name, replacing] of Object.entries(REPLACEMENTS)) {
    for (const isRewritten of [false, true]) {
      cases[`keeps the ${isRewritten ? 'rewritten ' : ''}file that ${name} has no room to replace`] = async (probe) => {
        if (isRewritten) await probe.call(writing('/hello.txt', 'Hello, world'));
        fill();
        if (await isRefused(probe, replacing('/hello.txt'))) await probe.isUnchanged();
        else await probe.holds('/hello.txt', LARGE);
      };
    }
  }
  return cases;
}
