/** Turns `~`, `*` and `?` into paths. */

import { type FileSystemPromises, path } from 'cairnfs';
import type { Word } from './parse.ts';

export interface Place {
  fs: FileSystemPromises;
  cwd: string;
  /** What `~` stands for. */
  home: string;
}

export const isFromHome = ({ text, special }: Word): boolean => special[0] === 0 && /^~(\/|$)/.test(text);

/** As in a POSIX shell, a wildcard matches no leading dot, and a word that matches nothing stays as it is. */
export async function expand(word: Word, { fs, cwd, home }: Place): Promise<string[]> {
  const literal = isFromHome(word) ? home + word.text.slice(1) : word.text;
  const wild = new Set(word.special.filter((at) => word.text[at] !== '~'));
  if (wild.size === 0) return [literal];

  let found = [''];
  let start = 0;
  for (const name of word.text.split('/')) {
    const slash = start === 0 ? '' : '/';
    const units = name.split('');
    if (units.some((_, at) => wild.has(start + at))) {
      const source = units.map((unit, at) => {
        if (wild.has(start + at)) return unit === '*' ? '.*' : '.';
        return unit.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
      });
      const pattern = new RegExp(`^${source.join('').replace(/(?<!\\)(\.\*)+/g, '.*')}$`, 'su');
      const listings = found.map(async (directory) => {
        const names = await fs.readdir(path.resolve(cwd, directory + slash)).catch(() => []);
        const matches = names.filter((each) => pattern.test(each) && (name[0] === '.' || each[0] !== '.'));
        return matches.sort().map((each) => directory + slash + each);
      });
      found = (await Promise.all(listings)).flat();
    } else found = found.map((each) => each + slash + (start === 0 && isFromHome(word) ? home : name));
    start += name.length + 1;
  }
  const stats = await Promise.allSettled(found.map((each) => fs.lstat(each[0] === '/' ? each : `${cwd}/${each}`)));
  found = found.filter((_, at) => stats[at]?.status === 'fulfilled');
  return found.length > 0 ? found : [literal];
}
