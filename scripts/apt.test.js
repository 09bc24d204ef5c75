import { beforeEach, expect, test, vi } from 'vitest';
import { ensurePackages } from './apt.js';
import { run } from './run.js';

vi.mock('./run.js', () => ({ run: vi.fn() }));
vi.mock('node:fs', () => ({ existsSync: (path) => path === '/etc/debian_version' }));

const ABOUT = { need: 'The tests need zip', setting: 'ZIP' };
const commands = () => run.mock.calls.map(([command, args]) => [command, ...args].join(' '));
const runAs = (uid) => vi.spyOn(process, 'getuid').mockReturnValue(uid);

beforeEach(() => {
  run.mockClear();
  vi.spyOn(console, 'log').mockReturnValue();
});

test('nothing is run if nothing is missing', () => {
  runAs(0);
  ensurePackages(() => [], ABOUT);
  expect(commands()).toEqual([]);
});

test('root installs what is missing', () => {
  runAs(0);
  ensurePackages(vi.fn(() => []).mockReturnValueOnce(['zip', 'unzip']), ABOUT);
  expect(commands()).toEqual(['apt-get update', 'apt-get install --yes --no-install-recommends zip unzip']);
});

test.each([
  ['another user', 1000, 'Only root on Debian', 0],
  ['root, when apt-get fails,', 0, 'apt-get could not', 2],
])('%s is told what to install', (_, uid, why, runs) => {
  runAs(uid);
  const message = new RegExp(`^The tests need zip\\. ${why}.*sudo apt-get install zip\\), or set ZIP`);
  expect(() => ensurePackages(() => ['zip'], ABOUT)).toThrow(message);
  expect(commands()).toHaveLength(runs);
});
