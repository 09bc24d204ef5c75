import { GIT_COMMANDS } from '../../git/usage.ts';
import type { Command } from '../command.ts';
import { cat, cd, clear, echo, open, pwd, sleep } from './basics.ts';
import { cp, mkdir, mv, rm, touch } from './changing.ts';
import { du, find, ls } from './listing.ts';

const git: Command = {
  usage: 'COMMAND',
  summary: 'Keep versions. See git help',
  run: async (args, context) => (await import('../../git/index.ts')).runGit(args, context),
};

const help: Command = {
  usage: '',
  summary: 'Print this list',
  run(_args, { print, columns = Infinity }) {
    const width = Math.max(...Array.from(COMMANDS, ([name, { usage }]) => name.length + usage.length)) + 3;
    for (const [name, { usage, summary }] of COMMANDS) {
      print(name, 'blue');
      print(columns < width + 30 ? ` ${usage}\n  ` : ` ${usage}`.padEnd(width - name.length));
      print(`${summary}\n`, 'muted');
    }
    print('\nQuotes, * ? ~ > >> ; && and || work as in sh.\nTab completes, Up recalls, and Ctrl-C stops.\n');
    print('Shift+Tab, or Escape then Tab, leaves.\n');
  },
};

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ ls, cd, pwd, cat, echo, touch, mkdir, rm, cp, mv, du, find, open, git, sleep, clear, help }),
);

/** The commands that can follow some words, or nothing where a path belongs. */
export function wordsAfter(words: string[]): string[] | undefined {
  if (words.length === 0) return [...COMMANDS.keys()];
  return words.join(' ') === 'git' ? Object.keys(GIT_COMMANDS) : undefined;
}
