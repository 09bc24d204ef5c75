import { O_CREAT } from '@cairnfs/core';
import { expect, test } from 'vitest';
import { openEngine } from '../open.ts';
import { list, Tap, write } from '../testing/rig.ts';

test('the 65,537th descriptor is EMFILE and creates nothing, until one is closed', async () => {
  const engine = await openEngine(new Tap());
  await write(engine, '/f', '');
  const open = (path) => engine.call({ op: 'open', path, flags: O_CREAT, mode: 0o666 });
  const fds = await Promise.all(Array.from({ length: 65_536 }, () => open('/f')));
  await expect(open('/new')).rejects.toMatchObject({ code: 'EMFILE' });
  expect([new Set(fds).size, await list(engine, '/')]).toEqual([65_536, ['f']]);
  await engine.call({ op: 'close', fd: fds[0] });
  await expect(open('/new')).resolves.toBeTypeOf('number');
}, 30_000);
