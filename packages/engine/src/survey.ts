/** The engine's side of a cache across a port: what has changed, how long that holds, and what lies ahead. */

import {
  type Change,
  type DriverRequest,
  type Fact,
  isDirectory,
  isFile,
  R_OK,
  type Survey,
  X_OK,
} from '@cairnfs/core';
import { runCalls } from './commit/batch.ts';
import type { Session } from './commit/session.ts';
import { findEntry } from './files/directory.ts';
import { statOf } from './files/inode.ts';
import { resolve } from './files/lookup.ts';
import { mayAccess } from './files/permissions.ts';
import { inodeKey, listingPrefix, nameOf } from './format/keys.ts';
import { DAMAGED, type DirectoryRecord } from './format/records.ts';
import type { Scheduler } from './scheduler.ts';
import { type Context, newCall } from './state/context.ts';
import type { Step } from './state/view.ts';

/** A directory is listed only if it has at most this many entries for each one that is wanted. */
const LISTED_PER_WANTED = 8;
const MAX_CHANGES = 4096;

type Ahead = NonNullable<DriverRequest<'survey'>['ahead']>;

/** Up to `limit` entries from the named one on, in the order that they were made, which is also the store's. */
function* gather(context: Context, { directory: path, name, limit, withData }: Ahead): Step<Survey['found']> {
  const directory = yield* resolve(context, path, true);
  const { mode, entries: count } = directory.inode;
  if (directory.path !== path || !isDirectory(mode) || !mayAccess(context, directory.inode, X_OK)) return undefined;
  const first = yield* findEntry(context, directory, name);
  let chosen: [name: string, ino: number][] = first ? [[name, first.ino]] : [];
  const isListed = limit > 1 && count <= limit * LISTED_PER_WANTED;
  if (isListed) {
    const listing = [...(yield* context.listing(listingPrefix(directory.ino)))];
    if (listing.length !== count || listing.some(([, entry]) => entry === DAMAGED)) return undefined;
    const all = listing.map(([key, entry]): [string, number] => [nameOf(key), (entry as DirectoryRecord).ino]);
    all.sort((a, b) => a[1] - b[1]);
    const start = Math.max(
      0,
      all.findIndex(([, ino]) => ino === first?.ino),
    );
    chosen = [...all.slice(start), ...all.slice(0, start)].slice(0, limit);
  }

  yield* context.preload(chosen.map(([, ino]) => inodeKey(ino)));
  const facts: [string, Fact | null][] = first ? [] : [[name, {}]];
  for (const [entry, ino] of chosen) {
    const inode = yield* context.probe(inodeKey(ino));
    // A file with several names can change under one that the cache does not know.
    if (!inode || inode === DAMAGED || (inode.nlink > 1 && !isDirectory(inode.mode))) {
      facts.push([entry, null]);
      continue;
    }
    const fact: Fact = { stat: statOf(context, { ino, inode }) };
    const isWhole = isFile(inode.mode) && inode.tail.length === inode.size;
    if (withData) fact.data = isWhole && mayAccess(context, inode, R_OK) ? inode.tail.slice() : null;
    facts.push([entry, fact]);
  }
  return { facts, isComplete: isListed && count <= limit };
}

export class Surveyor {
  readonly #session: Session;
  readonly #scheduler: Scheduler;
  /** What has been committed since the last survey. Nothing is kept before the first, or once there is too much. */
  #changes: Change[] | undefined;
  #writes = 0;

  constructor(session: Session, scheduler: Scheduler) {
    this.#session = session;
    this.#scheduler = scheduler;
    session.replica.listeners.add(({ changes }) => {
      if (this.#changes && this.#changes.length + changes.length <= MAX_CHANGES) this.#changes.push(...changes);
      else this.#changes = undefined;
    });
  }

  /** A cache stops trusting itself when it sends a write, so the lease is ours again. */
  noteWrite(): void {
    this.#writes++;
    this.#session.lease.recall();
  }

  survey({ ahead }: DriverRequest<'survey'>): Promise<Survey> {
    const session = this.#session;
    const writes = this.#writes;
    return this.#scheduler.alone(async () => {
      const { lease, environment } = session;
      lease.begin();
      try {
        await lease.tryShared();
        const calls = ahead ? [newCall((context) => gather(context, ahead), environment.timeOfDay())] : [];
        const [outcome] = await session.run((draft) => runCalls(session, draft, calls));
        const changes = this.#changes ?? [{ kind: 'unknown' }];
        this.#changes = [];
        const trustMs = writes === this.#writes ? lease.lend() : 0;
        return { changes, trustMs, found: outcome?.ok ? outcome.value : undefined };
      } finally {
        lease.end();
      }
    });
  }
}
