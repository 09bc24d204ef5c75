/** cairnfs on the memory store, set up to be compared with a real directory. */

import type { Driver, DriverRequest } from '@cairnfs/core';
import { openEngine } from '@cairnfs/engine';
import { createFs, type FileSystem } from '@cairnfs/fs';
import { MemoryStore } from '@cairnfs/store';
import type { Subject } from './invoke.ts';

export interface User {
  uid: number;
  gid: number;
  umask: number;
}

/**
 * Runs the `*Sync` functions on a driver that cannot block. A request with no answer yet ends the attempt;
 * once it is answered the function runs again from its start, and is given the answers so far in turn.
 */
function blocking(driver: Driver): { fs: FileSystem; block: NonNullable<Subject['block']> } {
  let answers: PromiseSettledResult<unknown>[] = [];
  let used = 0;
  let unanswered: DriverRequest | undefined;
  const callSync = (request: DriverRequest): unknown => {
    const answer = answers[used++];
    if (answer?.status === 'fulfilled') return answer.value;
    if (answer === undefined) unanswered ??= request;
    throw answer?.reason ?? new Error('no answer yet');
  };
  const block = async (call: () => unknown): Promise<unknown> => {
    for (answers = []; ;) {
      used = 0;
      try {
        return call();
      } catch (error) {
        const request = unanswered;
        unanswered = undefined;
        if (request === undefined) throw error;
        answers.push(...(await Promise.allSettled([driver.call(request)])));
      }
    }
  };
  const fs = createFs({
    call: (request) => driver.call(request),
    callSync: callSync as Driver['callSync'],
    watch: (listener) => driver.watch(listener),
    close: () => driver.close(),
  });
  return { fs, block };
}

/** The volume gets a directory at the real one's own path, so that paths and messages can be compared as they are. */
export async function openSubject(
  root: string,
  user: User,
): Promise<Subject & { fs: FileSystem; close: () => Promise<void> }> {
  const store = new MemoryStore();
  const owner = await openEngine(store, { uid: 0, gid: 0, umask: 0o022 });
  const { promises } = createFs(owner);
  await promises.mkdir(root, { recursive: true });
  await promises.chmod(root, 0o700);
  await promises.chown(root, user.uid, user.gid);
  const driver = await openEngine(store, user);
  return { ...blocking(driver), close: () => driver.close().then(() => owner.close()) };
}
