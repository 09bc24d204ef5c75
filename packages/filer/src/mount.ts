/** Opening the volume behind a file system. */

import { openVolume, type Volume } from '@cairnfs/cairnfs';
import { importOnce, isImportRecord, markImported } from './first-import.ts';
import type { Mount } from './line.ts';
import { storeOnProvider } from './provider-store.ts';
import { builtInStore, type Provider } from './providers.ts';

type Handles = Map<string, Promise<Volume>>;

// Filer has no way to close a file system, so those that are alike share a handle.
const onBuiltIn: Handles = new Map();
const onOwn = new WeakMap<Provider, Handles>();

function handleOn(provider: Provider, flags: readonly string[]): Promise<Volume> {
  const store = builtInStore(provider);
  const name = String(provider.name || 'local');
  const times = { noctime: flags.includes('NOCTIME'), nomtime: flags.includes('NOMTIME') };
  const handles: Handles = store ? onBuiltIn : (onOwn.get(provider) ?? new Map());
  if (!store) onOwn.set(provider, handles);
  const key = JSON.stringify([store, name, times]);
  const open = async (): Promise<Volume> => {
    // In the calling thread, as Filer ran: an app then has no worker's file to serve.
    const volume = await openVolume(name, {
      ...times,
      store: store ?? (await storeOnProvider(provider)),
      worker: false,
    });
    volume.addEventListener('close', () => handles.delete(key));
    return volume;
  };
  const handle = handles.get(key) ?? open();
  handles.set(key, handle);
  handle.catch(() => handles.delete(key));
  return handle;
}

/** Empties the volume in one step. Deleting it would close the handles of other tabs, which Filer's outlive. */
function erase(volume: Volume): Promise<unknown> {
  return volume.transaction(async (fs) => {
    const [names, attributes] = await Promise.all([fs.readdir('/'), fs.listxattr('/')]);
    await Promise.all([
      ...names.map((name) => fs.rm(`/${name}`, { recursive: true })),
      ...attributes.filter((name) => !isImportRecord(name)).map((name) => fs.removexattr('/', name)),
      fs.chmod('/', 0o755),
      fs.chown('/', 0, 0),
    ]);
  });
}

export async function mount(name: string, provider: Provider, flags: readonly string[]): Promise<Mount> {
  const volume = await handleOn(provider, flags);
  const formats = flags.includes('FORMAT');
  if (volume.store === 'indexeddb') await (formats ? markImported : importOnce)(volume, volume.name);
  if (formats) await erase(volume);
  return { volume, fs: volume.fs, name, keepsMtime: flags.includes('NOMTIME') };
}
