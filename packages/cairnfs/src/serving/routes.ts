/** The origin's routes, one for each prefix. They are in storage because a service worker is stopped when idle. */
import { parseSiteOptions, type SiteOptions } from '@cairnfs/sw';
import { type IDBPDatabase, openDB } from 'idb';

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

/** No connection is kept, so none can go stale or block an upgrade. */
async function withDatabase<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  const database = await openDB(ROUTES, 1, {
    upgrade: (created) => void created.createObjectStore(STORE, { keyPath: 'prefix' }),
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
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
  const records: unknown[] = await withDatabase((database) => database.getAll(STORE));
  return records.flatMap((record) => decodeRoute(record) ?? []);
}

/** Replaces any route at the same prefix. */
export async function saveRoute(route: Route): Promise<void> {
  await withDatabase((database) => database.put(STORE, route));
  announce();
}

/** Removes a route unless another has replaced it, and says whether it did. */
export async function removeRoute({ prefix, id }: Route): Promise<boolean> {
  const removed = await withDatabase(async (database) => {
    const { store, done } = database.transaction(STORE, 'readwrite');
    const removing = store.get(prefix).then(async (record: unknown) => {
      if (decodeRoute(record)?.id !== id) return false;
      await store.delete(prefix);
      return true;
    });
    return (await Promise.all([removing, done]))[0];
  });
  if (removed) announce();
  return removed;
}
