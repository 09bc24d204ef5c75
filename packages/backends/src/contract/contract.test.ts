import { openVolume } from '@cairnfs/cairnfs';
import { MemoryStore } from '@cairnfs/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defineBackend, memory, overlay, volumeBackend, webStorage } from '../index.ts';
import { FakeStorage } from '../web-storage/fake-storage.js';
import { CASES } from './capabilities.ts';
import { driverContract, plant } from './contract.ts';

const ALL = Object.keys(CASES);

async function planted(backend) {
  const driver = await backend.open();
  await plant(driver);
  await driver.close();
  return backend;
}

function volume(options, store = new MemoryStore()) {
  return volumeBackend(() => openVolume('v', { store, ...options }));
}

async function snapshot() {
  const owner = await openVolume('v', { store: new MemoryStore() });
  onTestFinished(() => owner.close());
  await plant(owner.driver);
  await owner.snapshot('s');
  await owner.fs.promises.rm('/dir', { recursive: true });
  return volumeBackend(() => owner.openSnapshot('s'));
}

/** The mount table is a driver too. */
function mounted(backend, options) {
  return defineBackend('table', async () => {
    const handle = await openVolume('v', { store: new MemoryStore() });
    await handle.mount('/', backend, options);
    return handle.driver;
  });
}

const SUBJECTS = {
  memory: [ALL, memory],
  'a volume': [ALL, volume],
  'an encrypted volume': [ALL, () => volume({ key: new Uint8Array(32).fill(7) })],
  'a snapshot': [[], snapshot],
  webStorage: [ALL, () => webStorage(new FakeStorage())],
  'an overlay, with the files above': [ALL, () => overlay(memory(), memory())],
  'an overlay, with the files below': [ALL, async () => overlay(await planted(memory()), memory())],
  'the table on memory': [ALL, () => mounted(memory())],
  'the table on an overlay': [ALL, async () => mounted(overlay(await planted(memory()), memory()))],
  'a read-only mount': [[], async () => mounted(overlay(await planted(memory()), memory()), { readOnly: true })],
};

describe.each(Object.keys(SUBJECTS))('%s', (title) => {
  const [capabilities, create] = SUBJECTS[title];
  for (const { name, run } of driverContract({ capabilities, create: () => create() })) test(name, run);
});

test('the contract fails a backend that acknowledges a removal and ignores it', async () => {
  const faulty = defineBackend('faulty', async () => {
    const driver = await memory().open();
    const call = async (request) => (request.op === 'rmdir' ? undefined : driver.call(request));
    return { call, close: () => driver.close() };
  });
  const { run } = driverContract({ capabilities: ALL, create: () => faulty }).find(({ name }) =>
    /whole trees/.test(name),
  );
  await expect(run()).rejects.toThrow('hollow');
});
