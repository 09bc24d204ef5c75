import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { expect, onTestFinished, test } from 'vitest';

test.for([{}, { sync: 'mirror' }])('on %o an abort ends the wait on a path that is not there', async (options) => {
  const volume = await openVolume('v', { store: new MemoryStore(), ...options });
  onTestFinished(() => volume.close());
  const controller = new AbortController();
  const waiting = volume.fs.promises.watch('/missing', { signal: controller.signal, throwIfNoEntry: false }).next();
  await volume.flush();
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
});
