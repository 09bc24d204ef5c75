/** cairnfs, set up to be compared with a real directory. */

import type { FileSystem } from '@cairnfs/fs';

export interface User {
  uid: number;
  gid: number;
  umask: number;
}

interface Volume {
  fs: FileSystem;
  close(): Promise<void>;
}

/**
 * Opens a volume for `user`, who owns a directory at `home`: the real one's own path, so that paths and messages
 * can be compared as they are. `open` gives a handle on the same volume each time, by default for root.
 */
export async function openSubject(open: (user?: User) => Promise<Volume>, home: string, user: User): Promise<Volume> {
  const owner = await open();
  await owner.fs.promises.mkdir(home, { recursive: true });
  await owner.fs.promises.chown(home, user.uid, user.gid);
  await owner.close();
  return open(user);
}
