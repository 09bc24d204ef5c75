import { Buffer } from 'buffer';
import * as git from 'isomorphic-git';
import { atOnce, bytes, inTurn, range, verify, verifyBytes } from '../data.js';

const FILES = range(1000);
const dir = '/repo';
const author = { name: 'bench', email: 'bench@localhost' };
const pathOf = (n) => `${dir}/d${n % 20}/f${n}`;

async function commitStatusCheckout({ open, time }) {
  globalThis.Buffer ??= Buffer;
  const { fs: promises, flush, remove } = await open();
  const repo = { fs: { promises }, dir };
  const directories = range(20).map((n) => `${dir}/d${n}`);
  await inTurn([dir, ...directories], (path) => promises.mkdir(path));
  await atOnce(FILES, (n) => promises.writeFile(pathOf(n), bytes(4096, n)));
  await git.init({ ...repo, defaultBranch: 'main' });
  await flush?.();

  const commit = () => git.add({ ...repo, filepath: '.' }).then(() => git.commit({ ...repo, author, message: 'All' }));
  await time('git add and commit', commit, flush);
  const status = await time('git status', () => git.statusMatrix(repo), flush);
  verify(status.length === FILES.length && status.every((row) => row.slice(1).join() === '1,1,1'), 'git status');

  await inTurn(directories, remove);
  await promises.unlink(`${dir}/.git/index`);
  await flush?.();
  await time('git checkout', () => git.checkout({ ...repo, ref: 'main', force: true }), flush);
  await atOnce(FILES, async (n) => verifyBytes(await promises.readFile(pathOf(n)), bytes(4096, n), 'git checkout'));
}

export const phases = [commitStatusCheckout];
