/** What is behind a volume's `snapshot` and its relatives: their arguments, their results, and a driver on one. */

import {
  type Driver,
  type DriverRequest,
  type DriverResult,
  exceedsBytes,
  fsError,
  isDirectory,
  isFsError,
  isSymlink,
  MAX_NAME_BYTES,
  nameFromText,
  nameToText,
  type Op,
  type SnapshotRecord,
  volumeClosed,
} from '@cairnfs/core';
import { invalidArgument } from './options.ts';

/** A snapshot, as `volume.snapshot` and `volume.snapshots` describe it. */
export interface SnapshotInfo {
  name: string;
  createdAt: Date;
}

/** A path at which two states of a volume differ. */
export interface FileDifference {
  path: string;
  /** `'modified'` means other content, mode, owner or extended attributes. A rename is a removal and an addition. */
  kind: 'added' | 'removed' | 'modified';
  type: 'file' | 'directory' | 'symlink';
}

function toName(name: unknown): string {
  if (typeof name !== 'string' || name === '')
    throw invalidArgument("A snapshot's name must be a string that is not empty");
  if (exceedsBytes(name, MAX_NAME_BYTES))
    throw fsError('ENAMETOOLONG', { detail: "a snapshot's name may take 255 bytes" });
  return nameFromText(name);
}

const toInfo = ({ name, timeMs }: SnapshotRecord): SnapshotInfo => ({
  name: nameToText(name),
  createdAt: new Date(timeMs),
});

async function ask<K extends Op>(driver: Driver, request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
  try {
    return await driver.call(request);
  } catch (error) {
    throw isFsError(error) ? fsError(error.code, { ...error, syscall: request.op }) : error;
  }
}

export async function takeSnapshot(driver: Driver, name: unknown): Promise<SnapshotInfo> {
  return toInfo(await ask(driver, { op: 'snapshot', name: toName(name) }));
}

export async function listSnapshots(driver: Driver): Promise<SnapshotInfo[]> {
  return (await ask(driver, { op: 'snapshots' })).map(toInfo);
}

export async function actOnSnapshot(driver: Driver, op: 'restore' | 'deleteSnapshot', name: unknown): Promise<void> {
  await ask(driver, { op, name: toName(name) });
}

export async function diff(driver: Driver, from: unknown, to: unknown): Promise<FileDifference[]> {
  const found = await ask(driver, { op: 'diff', from: toName(from), to: to === undefined ? to : toName(to) });
  return found.map(({ path, kind, type }) => ({
    path: nameToText(path),
    kind,
    type: isDirectory(type) ? 'directory' : isSymlink(type) ? 'symlink' : 'file',
  }));
}

/** These are about the volume, and the same for its snapshots. */
const OF_THE_VOLUME: readonly Op[] = ['flush', 'usage', 'snapshots', 'diff', 'inSnapshot'];
/** So is this, once the path of a `statfs` has been found in the snapshot. */
const SPACE = { op: 'statfs', path: '/' } as const;

/** A driver on a snapshot. It works through the handle's driver, and has only the descriptors that it opened. */
export async function openSnapshot(driver: Driver, given: unknown): Promise<Driver> {
  const name = toName(given);
  const found = (await driver.call({ op: 'snapshots' })).find((snapshot) => snapshot.name === name);
  if (!found) throw fsError('ENOENT', { syscall: 'openSnapshot', path: name, detail: 'there is no such snapshot' });
  const descriptors = new Set<number>();
  let isClosed = false;

  function wrap(request: DriverRequest): DriverRequest {
    if (isClosed) throw volumeClosed();
    const fd = 'fd' in request ? request.fd : 'file' in request ? request.file : undefined;
    if (typeof fd === 'number' && !descriptors.has(fd)) throw fsError('EBADF');
    if (request.op === 'close') descriptors.delete(request.fd);
    if (request.op === 'close' || OF_THE_VOLUME.includes(request.op)) return request;
    if (request.op === 'statfs') return wrap({ ...request, op: 'realpath' });
    if (request.op === 'begin' || request.op === 'check') {
      throw fsError('ENOTSUP', { detail: 'a snapshot has no transactions or check of its own; use the volume' });
    }
    return { op: 'inSnapshot', name, number: found!.number, request };
  }

  const close = (fd: number): Promise<void> => driver.call({ op: 'close', fd }).catch(() => {});

  function note(request: DriverRequest, result: unknown): never {
    const { op } = request.op === 'inSnapshot' ? request.request : request;
    const fd = op === 'open' ? result : op === 'openVersion' ? (result as { fd?: number }).fd : undefined;
    if (typeof fd === 'number') void (isClosed ? close(fd) : descriptors.add(fd));
    return result as never;
  }

  const callSync = driver.callSync?.bind(driver);
  return {
    async call(request) {
      const result = await driver.call(wrap(request as DriverRequest));
      return note(request as DriverRequest, request.op === 'statfs' ? await driver.call(SPACE) : result);
    },
    callSync:
      callSync &&
      ((request) => {
        const result = callSync(wrap(request as DriverRequest));
        return note(request as DriverRequest, request.op === 'statfs' ? callSync(SPACE) : result);
      }),
    watch: () => () => {},
    async close() {
      isClosed = true;
      await Promise.all([...descriptors].map(close));
      descriptors.clear();
    },
  };
}
