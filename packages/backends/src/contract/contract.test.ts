import { openVolume } from '@cairnfs/cairnfs';
import { fsError } from '@cairnfs/core';
import { MemoryStore } from '@cairnfs/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defineBackend, memory, overlay, volumeBackend, webStorage } from '../index.ts';
import { FakeStorage } from '../web-storage/fake-storage.js';
import { CASES } from './capabilities.ts';
import { driverContract, plant } from './contract.ts';
import { copying, Probe } from './probe.ts';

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

let storage;
const onStorage = () => webStorage((storage = new FakeStorage()));
const fill = () => void (storage.quota = storage.used + 30_000);

/** Like a local folder, it has no transactions, so nothing undoes the first steps of a call that fails. */
function withoutTransactions(backend, refuses = ({ op }) => op === 'begin' && 'ENOTSUP') {
  return defineBackend('plain', async () => {
    const driver = await backend.open();
    const call = (request) => (refuses(request) ? Promise.reject(fsError(refuses(request))) : driver.call(request));
    return { call, watch: (listener) => driver.watch(listener), close: () => driver.close() };
  });
}

const SUBJECTS = {
  memory: [ALL, memory],
  'a volume': [ALL, volume],
  'an encrypted volume': [ALL, () => volume({ key: new Uint8Array(32).fill(7) })],
  'a snapshot': [[], snapshot],
  webStorage: [ALL, onStorage, fill],
  'an overlay, with the files above': [ALL, () => overlay(memory(), memory())],
  'an overlay, with the files below': [ALL, async () => overlay(await planted(memory()), memory())],
  'an overlay on web storage': [ALL, async () => overlay(await planted(memory()), onStorage()), fill],
  'an overlay with no transactions': [
    ALL,
    async () => overlay(await planted(memory()), withoutTransactions(onStorage())),
    fill,
  ],
  'the table on memory': [ALL, () => mounted(memory())],
  'the table on an overlay': [ALL, async () => mounted(overlay(await planted(memory()), memory()))],
  'a read-only mount': [[], async () => mounted(overlay(await planted(memory()), memory()), { readOnly: true })],
};

describe.each(Object.keys(SUBJECTS))('%s', (title) => {
  const [capabilities, create, filling] = SUBJECTS[title];
  for (const { name, run } of driverContract({ capabilities, create: () => create(), fill: filling })) test(name, run);
});

test.for([
  ['an overlay', (backend) => overlay(memory(), backend)],
  ['the table', mounted],
])('%s keeps the link that a cp has no room to replace', async ([, around]) => {
  let isFull = false;
  const refuses = ({ op }) => (op === 'begin' ? 'ENOTSUP' : op === 'symlink' && isFull && 'ENOSPC');
  const probe = new Probe(await around(withoutTransactions(memory(), refuses)).open());
  onTestFinished(() => probe.driver.close());
  await plant(probe);
  await probe.call({ op: 'symlink', target: '/hello.txt', path: '/old' });
  await probe.call({ op: 'symlink', target: '/empty', path: '/new' });
  // With `..` in a path the table copies in steps of its own.
  const request = copying('/new', '/dir/../old');
  isFull = true;
  await probe.refuses(request, 'ENOSPC');
  await probe.holds('/old', 'Hello, world');
  isFull = false;
  await probe.call(request);
  await probe.holds('/old', '');
  expect(await probe.list('/')).toEqual(['dir', 'empty', 'hello.txt', 'hollow', 'names', 'new', 'old']);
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
