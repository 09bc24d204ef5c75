/** The origin's routes, one for each prefix. They are in storage because a service worker is stopped when idle. */
import { fsError } from '@cairnfs/core';
import { noteDataLoss, TRANSACTION_TIMEOUT_MS } from '@cairnfs/store';
import { parseSiteOptions, type SiteOptions } from '@cairnfs/sw';
import { type IDBPObjectStore, openDB } from 'idb';
import { within } from './waiting.ts';

export interface Route extends SiteOptions {
  /** An absolute URL that ends in a slash. */
  prefix: string;
  volume: string;
  /** Which call to `serve` stored it. */
  id: string;
}

/** Names the database, and the channel that tells running workers to read it again. */
export const ROUTES = 'cairnfs-routes';
const STORE = 'routes';

type Records = IDBPObjectStore<unknown, [typeof STORE], typeof STORE, 'readwrite'>;

const held = (): Error =>
  fsError('EBUSY', { detail: `the database ${ROUTES} does not answer; a suspended tab may be holding it` });

/** No connection is kept, so none can go stale or block an upgrade. `signal` aborts the transaction if it still can. */
async function transact<T>(
  mode: 'readonly' | 'readwrite',
  work: (records: Records) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const database = await openDB(ROUTES, 1, {
    upgrade(created, _from, _to, _transaction, event) {
      created.createObjectStore(STORE, { keyPath: 'prefix' });
      // A service worker is often the first to open a database after the browser has started.
      void noteDataLoss(event);
    },
  });
  try {
    signal?.throwIfAborted();
    const transaction = database.transaction(STORE, mode as 'readwrite');
    signal?.addEventListener('abort', () => {
      try {
        transaction.abort();
      } catch {
        // It has ended, or is being committed.
      }
    });
    return (await Promise.all([work(transaction.store), transaction.done]))[0];
  } finally {
    database.close();
  }
}

/** A transaction that is given up, with `EBUSY`, if it does not end in time. */
function inTime<T>(mode: 'readonly' | 'readwrite', work: (records: Records) => Promise<T>): Promise<T> {
  return within(TRANSACTION_TIMEOUT_MS, held, (signal) => transact(mode, work, signal));
}

function decodeRoute(record: unknown): Route | undefined {
  const fields: Record<string, unknown> = { ...Object(record) };
  const { prefix, volume, id } = fields;
  if (typeof prefix !== 'string' || typeof volume !== 'string' || typeof id !== 'string') return undefined;
  try {
    return { ...parseSiteOptions(fields), prefix, volume, id };
  } catch {
    return undefined;
  }
}

function announce(message: { locked: string } | null = null): void {
  const channel = new BroadcastChannel(ROUTES);
  channel.postMessage(message);
  channel.close();
}

/** Has running workers forget a volume's key. */
export const announceLocked = (volume: string): void => announce({ locked: volume });

/** A record that cannot be understood is left out, so that it does not take the other routes down. */
export async function loadRoutes(): Promise<Route[]> {
  const records: unknown[] = await inTime('readonly', (store) => store.getAll());
  return records.flatMap((record) => decodeRoute(record) ?? []);
}

/** Puts `record`, or nothing, in the place of a route, unless another has replaced it. Says whether it did. */
async function takeOut(records: Records, { prefix, id }: Route, record?: unknown): Promise<boolean> {
  if (decodeRoute(await records.get(prefix))?.id !== id) return false;
  await (record === undefined ? records.delete(prefix) : records.put(record));
  return true;
}

function announceIf(hasChanged: boolean): boolean {
  if (hasChanged) announce();
  return hasChanged;
}

/** Removes a route unless another has replaced it, and says whether it did. */
export function removeRoute(route: Route): Promise<boolean> {
  return inTime('readwrite', (records) => takeOut(records, route)).then(announceIf);
}

/** The storing of one route, which can be taken back. */
export class RouteChange {
  readonly #route: Route;
  /** What was at the prefix, as it was stored. Unknown until the database has answered. */
  #before: { record: unknown } | undefined;

  constructor(route: Route) {
    this.#route = route;
  }

  /** Whether the prefix is known to have had no route. */
  get wasVacant(): boolean {
    return this.#before !== undefined && this.#before.record === undefined;
  }

  /** Replaces any route at the same prefix. */
  async save(): Promise<void> {
    await inTime('readwrite', async (records) => {
      this.#before = { record: await records.get(this.#route.prefix) };
      await records.put(this.#route);
    });
    announce();
  }

  /**
   * Puts back what `save` replaced, unless a newer route is there. That is safe at any time, so if the database is held
   * the transaction stays in its queue after the wait has ended.
   */
  async undo(): Promise<void> {
    const before = this.#before;
    if (!before) return;
    const undoing = transact('readwrite', (records) => takeOut(records, this.#route, before.record));
    await within(TRANSACTION_TIMEOUT_MS, held, () => undoing.then(announceIf));
  }
}
