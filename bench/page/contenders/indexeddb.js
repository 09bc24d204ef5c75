// The floor, not a filesystem: one value a file, with no names, attributes or checks. Calls made together share a
// transaction, and a large value is a Blob.
import { patchWhole } from './plain-fs.js';

export async function open(name) {
  const opening = indexedDB.open(name);
  opening.addEventListener('upgradeneeded', () => opening.result.createObjectStore('files'));
  await new Promise((resolve) => opening.addEventListener('success', resolve));
  let shared;

  async function request(mode, action) {
    if (!shared) {
      const transaction = opening.result.transaction('files', mode);
      const done = new Promise((resolve) => transaction.addEventListener('complete', resolve));
      shared = { store: transaction.objectStore('files'), done };
      queueMicrotask(() => {
        shared = undefined;
        transaction.commit();
      });
    }
    const made = action(shared.store);
    await shared.done;
    return made.result;
  }

  const get = (path) => request('readonly', (store) => store.get(path));
  const fs = {
    mkdir: async () => {},
    writeFile: (path, data) =>
      request('readwrite', (store) => store.put(data.length > 2 ** 17 ? new Blob([data]) : data, path)),
    readFile: (path) => get(path).then((value) => (value instanceof Blob ? value.bytes() : value)),
    stat: (path) => get(path).then((value) => ({ size: value.length })),
  };
  return { fs, patch: patchWhole(fs), close: () => opening.result.close() };
}
