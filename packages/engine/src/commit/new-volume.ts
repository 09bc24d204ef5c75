import { S_IFDIR } from '@cairnfs/core';
import type { Write } from '@cairnfs/store';
import { blankInode } from '../files/inode.ts';
import { FORMAT, type Head } from '../format/head.ts';
import { inodeKey, withPrefix } from '../format/keys.ts';
import { encodeRecord, ROOT_INO } from '../format/records.ts';
import type { Credentials } from '../state/context.ts';
import type { Environment } from '../tabs/environment.ts';

/** The write that makes an empty volume, whose root belongs to its maker. */
export function newVolumeWrite(
  cipher: Pick<Head, 'codec' | 'lock'>,
  { uid, gid }: Credentials,
  environment: Environment,
): Write {
  const head: Head = {
    format: FORMAT,
    ...cipher,
    id: environment.token(),
    generation: 0,
    token: environment.token(),
    historyMark: 0,
    historyBytes: 0,
    nextId: ROOT_INO + 1,
    files: 1,
    bytes: 0,
  };
  const key = inodeKey(ROOT_INO);
  const root = encodeRecord(key, blankInode(S_IFDIR | 0o755, uid, gid, ROOT_INO, environment.timeOfDay()));
  return {
    head: undefined,
    claim: [key, root],
    changes: { clears: [withPrefix('j')], deletes: [], puts: [], head: JSON.stringify(head) },
  };
}
