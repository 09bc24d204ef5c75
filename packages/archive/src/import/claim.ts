/**
 * Tells a stage that is in use from one whose tab has died. A wrong answer costs that import and nothing else: its
 * stage is gone, so it fails before it has touched its target.
 */

import { requestLock } from '@cairnfs/core';

const STAGE_NAME = /^\.cairnfs-import-([lt])[0-9a-f]{16}$/;
/** With no lock to ask, a stage is given up when it is this old. */
const UNLOCKED_LIFE_MS = 24 * 60 * 60 * 1000;

export interface Claim {
  /** Says whether a lock stands for the stage (`l`), or only its time (`t`). */
  name: string;
  release(): void;
}

export const isStageName = (name: string): boolean => STAGE_NAME.test(name);

function request<T>(
  name: string,
  options: LockOptions,
  hold: (lock: Lock | null) => T | Promise<T>,
): Promise<T> | undefined {
  const locks = globalThis.navigator?.locks as LockManager | undefined;
  return locks && requestLock(locks, name, options, hold);
}

export function claim(): Promise<Claim> {
  const id = Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => byte.toString(16).padStart(2, '0'));
  const nameOf = (kind: string): string => `.cairnfs-import-${kind}${id.join('')}`;
  return new Promise((resolve) => {
    const doWithout = (): void => resolve({ name: nameOf('t'), release() {} });
    const hold = (): Promise<void> => new Promise((release) => resolve({ name: nameOf('l'), release }));
    // A sandboxed frame has the API, and is refused.
    if (!request(nameOf('l'), {}, hold)?.catch(doWithout)) doWithout();
  });
}

export async function isAbandoned(name: string, mtimeMs: number): Promise<boolean> {
  const asking = STAGE_NAME.exec(name)?.[1] === 'l' ? request(name, { ifAvailable: true }, Boolean) : undefined;
  return (await asking?.catch(() => undefined)) ?? Date.now() - mtimeMs > UNLOCKED_LIFE_MS;
}
