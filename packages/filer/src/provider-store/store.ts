/**
 * A `Store` on a Filer provider. Only one record ever changes, the root, and putting it is the commit. So a write is
 * all or nothing if the provider stores one record whole, and has stored it when it says so.
 *
 * A provider cannot list its keys. So the root names every record that may exist outside the tree, before it is put
 * and until it is deleted, and a crash leaves nothing behind for good.
 *
 * Calls take turns through a Web Lock, and each uses one context, which some providers make a transaction. With
 * neither, a writer still checks just before it commits that the root is the one that it put.
 */

import type { Answers, Query, Store, Write } from '@cairnfs/cairnfs';
import { type Bytes, fsError, requestLock } from '@cairnfs/core';
import { Context, type Provider } from './context.ts';
import { NodeCache, randomKey, unreadable } from './nodes.ts';
import { Tree } from './tree.ts';

const ROOT = 'cairnfs-root';
const FORMAT = 1;
const MAX_TRIES = 20;

interface Root {
  format: number;
  head: string | null;
  top: string | null;
  loose: string[];
  /** New with each put. */
  stamp: string;
}

/** The last call in this thread, for each name of a provider. */
const turns = new Map<string, Promise<unknown>>();

function inTurn<T>(name: string, mode: LockMode, action: () => Promise<T>): Promise<T> {
  const locks = globalThis.navigator?.locks as LockManager | undefined;
  const start = async (): Promise<T> =>
    locks ? requestLock(locks, `cairnfs provider:${name}`, { mode }, action) : action();
  const result = (turns.get(name) ?? Promise.resolve()).then(start);
  const forget = (): unknown => turns.get(name) === turn && turns.delete(name);
  const turn: Promise<unknown> = result.then(forget, forget);
  turns.set(name, turn);
  return result;
}

async function readRoot(context: Context): Promise<Root> {
  const stored = await context.getObject(ROOT);
  if (!stored) return { format: FORMAT, head: null, top: null, loose: [], stamp: '' };
  const { format, head = null, top = null, loose = [], stamp } = stored as Partial<Root>;
  if (typeof format === 'number' && format > FORMAT) {
    throw fsError('EMEDIUMTYPE', {
      detail: "the provider's records are in a newer format; update cairnfs to open them",
    });
  }
  if (format !== FORMAT || typeof stamp !== 'string' || !Array.isArray(loose)) throw unreadable(ROOT);
  if ([head ?? '', top ?? '', ...loose].some((text) => typeof text !== 'string')) throw unreadable(ROOT);
  return { format, head, top, loose, stamp };
}

export class ProviderStore implements Store {
  readonly #provider: Provider;
  readonly #name: string;
  readonly #cache = new NodeCache();
  /** Loose records that we have deleted since we last put the root. */
  readonly #swept = new Set<string>();

  constructor(provider: Provider, name: string) {
    this.#provider = provider;
    this.#name = name;
  }

  read(queries: readonly Query[]): Promise<Answers> {
    return inTurn(this.#name, 'shared', async () => {
      const context = new Context(this.#provider.getReadOnlyContext());
      const { head, top } = await readRoot(context);
      const tree = new Tree(context, this.#cache);
      return { head: head ?? undefined, entries: await Promise.all(queries.map((query) => tree.answer(top, query))) };
    });
  }

  write(write: Write): Promise<boolean> {
    return inTurn(this.#name, 'exclusive', async () => {
      for (let tries = 0; tries < MAX_TRIES; tries++) {
        const outcome = await this.#tryWrite(new Context(this.#provider.getReadWriteContext()), write);
        if (outcome !== 'overtaken') return outcome;
      }
      throw fsError('EIO', { detail: 'the provider does not give back what was put, or another writer never pauses' });
    });
  }

  /** A provider has no `close`. */
  close(): void {}

  async #tryWrite(context: Context, { head, claim, changes }: Write): Promise<boolean | 'overtaken'> {
    const root = await readRoot(context);
    const tree = new Tree(context, this.#cache);
    if ((root.head ?? undefined) !== head) return false;
    if ((await tree.find(root.top, { from: claim[0], to: `${claim[0]}\0` })).length > 0) return false;

    const { clears = [], deletes = [], puts = [] } = changes ?? {};
    const isCleared = clears.some(({ from, to }) => claim[0] >= from && claim[0] < to);
    const values = new Map<string, Bytes | undefined>(isCleared ? [] : [claim]);
    for (const key of deletes) values.set(key, undefined);
    for (const [key, value] of puts) values.set(key, value);
    const top = await tree.edit(root.top, clears, [...values]);

    const [added, stamp] = [[...tree.added.keys()], randomKey()];
    const left = root.loose.filter((key) => !this.#swept.has(key));
    await context.putObject(ROOT, { ...root, loose: [...left, ...added], stamp });
    this.#swept.clear();
    await this.#sweep(context, left);
    // All are waited for, so that none lands after it has been swept.
    const stored = await Promise.allSettled([...tree.added].map(([key, bytes]) => context.putBuffer(key, bytes)));
    const failure = stored.find((outcome) => outcome.status === 'rejected');
    if (failure || (await readRoot(context)).stamp !== stamp) {
      await this.#sweep(context, added);
      if (failure) throw failure.reason;
      return 'overtaken';
    }
    // A provider may refuse for good to delete what is not there, so a record is given up after its second try.
    const loose = tree.dropped;
    await context.putObject(ROOT, { ...root, head: changes?.head ?? root.head, top, loose, stamp: randomKey() });
    await this.#sweep(context, tree.dropped);
    return true;
  }

  /** A record that cannot be deleted costs room, but fails no write. */
  async #sweep(context: Context, keys: string[]): Promise<void> {
    for (const key of keys) this.#cache.drop(key);
    await Promise.allSettled(keys.map((key) => context.delete(key).then(() => this.#swept.add(key))));
  }
}
