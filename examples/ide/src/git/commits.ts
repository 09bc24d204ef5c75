/** Making commits, and listing them. */

import * as git from 'isomorphic-git';
import type { Context } from '../terminal/command.ts';
import { readOptions, toCount } from '../terminal/options.ts';
import { readFiles } from './files.ts';
import { headOf, type Repository } from './repository.ts';
import { stage } from './staging.ts';
import { stagedChanges, status } from './status.ts';

const SOMEONE = { name: 'You', email: 'you@example.com' };

async function authorOf(repository: Repository, { warn }: Context): Promise<{ name: string; email: string }> {
  const read = async (field: keyof typeof SOMEONE): Promise<string> => {
    const value: unknown = await git.getConfig({ ...repository, path: `user.${field}` });
    // These would end the field in a commit, so git drops them too.
    return String(value ?? '')
      .replace(/[<>\n\0]/g, '')
      .trim();
  };
  const [name, email] = [await read('name'), await read('email')];
  if (!name) warn(`The author is "${SOMEONE.name}". To change that: git config user.name NAME`);
  return { name: name || SOMEONE.name, email: email || SOMEONE.email };
}

export async function commit(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { message: '-m --message =', all: '-a --all', empty: '--allow-empty' });
  if (operands.length > 0) throw new Error(`unexpected '${operands[0]}'. Put a message that has spaces in quotes`);
  const message = given.message?.join('\n\n').trim();
  if (given.message && !message) throw new Error('the message is empty');
  if (message?.includes('\0')) throw new Error('a message cannot hold a null character');

  const files = await readFiles(repository);
  const tracked = files.filter((file) => file.index);
  const changes = stagedChanges(given.all ? files.map((each) => ({ ...each, index: each.index && each.work })) : files);
  if (changes.length === 0 && !given.empty) {
    await status([], repository, context);
    return context.fail();
  }
  if (!message) throw new Error('a message is needed: git commit -m "What changed"');
  if (given.all) await stage(tracked, repository, context.signal);

  context.signal.throwIfAborted();
  const head = await headOf(repository);
  const oid = await git.commit({ ...repository, message, author: await authorOf(repository, context) });
  const where = `${head.branch ?? 'detached HEAD'}${head.oid ? '' : ' (root-commit)'}`;
  context.print(`[${where} ${oid.slice(0, 7)}] ${message.split('\n')[0]}\n`);
  context.print(` ${changes.length} ${changes.length === 1 ? 'file' : 'files'} changed\n`);
}

/** As git does, in the author's own time zone. */
function dateOf({ timestamp, timezoneOffset }: git.CommitObject['author']): string {
  const [weekday, day, month, year, time] = new Date((timestamp - timezoneOffset * 60) * 1000)
    .toUTCString()
    .split(/,? /);
  const minutes = Math.abs(timezoneOffset);
  const zone = String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
  return `${weekday} ${month} ${Number(day)} ${time} ${year} ${timezoneOffset > 0 ? '-' : '+'}${zone}`;
}

export async function log(args: string[], repository: Repository, { print }: Context): Promise<void> {
  const spelled = args.map((arg) => arg.replace(/^-(\d+)$/, '-n$1'));
  const { given, operands } = readOptions(spelled, { oneline: '--oneline', count: '-n --max-count =' });
  const [ref = 'HEAD', ...extra] = operands;
  if (extra.length > 0) throw new Error('log takes one branch or commit');
  const { branch, oid } = await headOf(repository);
  if (!oid && ref === 'HEAD') throw new Error(`the branch '${branch}' has no commits yet`);
  const start = await git
    .resolveRef({ ...repository, ref })
    .catch(() => git.expandOid({ ...repository, oid: ref }))
    .catch(() => Promise.reject(new Error(`'${ref}' is no branch or commit`)));
  const depth = given.count && toCount(given.count.at(-1)!, '-n');
  const entries = depth === 0 ? [] : await git.log({ ...repository, ref: start, depth });
  for (const [at, entry] of entries.entries()) {
    const { author, message } = entry.commit;
    if (given.oneline) {
      print(entry.oid.slice(0, 7), 'yellow');
      print(` ${message.trim().split('\n\n')[0]?.replaceAll('\n', ' ')}\n`);
    } else {
      print(`${at > 0 ? '\n' : ''}commit ${entry.oid}\n`, 'yellow');
      print(`Author: ${author.name} <${author.email}>\nDate:   ${dateOf(author)}\n\n`);
      print(`${message.trimEnd().replace(/^/gm, '    ')}\n`);
    }
  }
}
