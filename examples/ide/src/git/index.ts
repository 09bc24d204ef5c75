/** The terminal's `git`, on isomorphic-git. It is loaded on first use. */

import { Buffer } from 'cairnfs';
import type { Context } from '../terminal/command.ts';
import { commit, log } from './commits.ts';
import { findRepository } from './repository.ts';
import { config, init } from './setup.ts';
import { add, restore, rm } from './staging.ts';
import { status } from './status.ts';
import { GIT_COMMANDS } from './usage.ts';

// isomorphic-git expects Node's global.
Object.assign(globalThis, { Buffer });

const IN_REPOSITORY = new Map(Object.entries({ status, add, rm, restore, commit, log, config }));

export async function runGit([name = 'help', ...args]: string[], context: Context): Promise<void> {
  if (['help', '--help', '-h'].includes(name)) {
    for (const [each, usage] of Object.entries(GIT_COMMANDS)) context.print(`git ${each} ${usage}\n`);
    return;
  }
  const command = IN_REPOSITORY.get(name);
  if (!command && name !== 'init') throw new Error(`'${name}' is not a command here. See git help`);
  // isomorphic-git guards the index against its own thread only, so tabs take turns.
  await navigator.locks.request('ide-git', { signal: context.signal }, async () =>
    command ? command(args, await findRepository(context), context) : init(args, context),
  );
}
