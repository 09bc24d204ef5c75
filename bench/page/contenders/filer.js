// Filer's own build is on the page, from a script tag.
import { treeCalls } from './plain-fs.js';

const called = (action) =>
  new Promise((resolve, reject) => action((error, value) => (error ? reject(error) : resolve(value))));

export async function open(name) {
  const { Buffer, FileSystem } = globalThis.Filer;
  const filer = await called((callback) => new FileSystem({ name }, callback));
  const wrap = (data) => (typeof data === 'string' ? data : Buffer.from(data.buffer, data.byteOffset, data.length));
  const fs = {
    ...filer.promises,
    writeFile: (path, data, options) => filer.promises.writeFile(path, wrap(data), options),
  };
  async function patch(path, data, position) {
    const fd = await called((callback) => filer.open(path, 'r+', callback));
    await called((callback) => filer.write(fd, wrap(data), 0, data.length, position, callback));
    await called((callback) => filer.close(fd, callback));
  }
  // Filer answers before its transaction commits, so leaving the page can lose the last write. A read waits for it.
  return { fs, ...treeCalls(fs), patch, close: () => fs.stat('/') };
}
