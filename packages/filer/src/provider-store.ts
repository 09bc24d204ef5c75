/** A user's own Filer provider as a volume's store. */

import { openVolume, type Store } from '@cairnfs/cairnfs';
import { type FilerRecords, importFilerRecords } from '@cairnfs/migrate';
import { importIfPresent } from './first-import.ts';
import { Context, openProvider } from './provider-store/context.ts';
import { ProviderStore } from './provider-store/store.ts';

const FILER_SUPERNODE = '00000000-0000-0000-0000-000000000000';

/**
 * Opens `given`, and gives a store whose records are beside any that Filer has left in it. A filesystem of Filer's is
 * imported first, once, and its records stay as they are.
 */
export async function storeOnProvider(given: unknown): Promise<Store> {
  const provider = await openProvider(given);
  const name = typeof provider.name === 'string' ? provider.name : '';
  const store = new ProviderStore(provider, name);

  // Requests that are made together share a context, and with it the limit on how many are in flight.
  let shared: Context | undefined;
  const context = (): Context => {
    if (!shared) queueMicrotask(() => (shared = undefined));
    return (shared ??= new Context(provider.getReadOnlyContext()));
  };
  const records: FilerRecords = {
    getObject: (key) => context().getObject(key),
    getBuffer: (key) => context().getBuffer(key),
  };
  if (!(await records.getObject(FILER_SUPERNODE))) return store;

  const volume = await openVolume(`provider ${name}`, { store });
  try {
    // The provider's name is no part of the record of the import, since an app can change it and keep the data.
    await importIfPresent(name, (onProgress) => importFilerRecords(volume, 'provider', records, { onProgress }));
  } finally {
    await volume.close();
  }
  return store;
}
