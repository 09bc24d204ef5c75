/** What Tab does. */

import { path } from 'cairnfs';
import { isFromHome, type Place } from './expand.ts';
import { quote, tokenize } from './parse.ts';

export interface Completion {
  /** Takes the place of the text before the cursor. */
  before: string;
  /** What could follow, when there is more than one way and nothing to add. */
  choices: string[];
}

function sharedStart(names: string[]): string {
  const characters = [...(names[0] ?? '')];
  while (!names.every((name) => name.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

async function namesIn(directory: string, { fs }: Place): Promise<string[]> {
  const entries = await fs.readdir(directory, { withFileTypes: true }).catch(() => []);
  const names = entries.map(async (entry) => {
    const kind = entry.isSymbolicLink() ? await fs.stat(path.join(directory, entry.name)).catch(() => entry) : entry;
    return kind.isDirectory() ? `${entry.name}/` : entry.name;
  });
  return Promise.all(names);
}

/** `wordsAfter` gives the commands that can follow some words, or nothing where a path belongs. */
export async function complete(
  before: string,
  place: Place,
  wordsAfter: (words: string[]) => string[] | undefined,
): Promise<Completion> {
  const { tokens } = tokenize(before);
  const last = tokens.at(-1);
  const current = last && 'word' in last && last.end === before.length ? last : undefined;
  if (current) tokens.pop();
  const word = current?.word ?? { text: '', special: [] };
  const step = tokens.slice(tokens.findLastIndex((token) => 'operator' in token && token.operator[0] !== '>') + 1);
  const earlier = step.map((token) => ('word' in token ? token.word.text : token.operator));

  const directory = word.text.slice(0, word.text.lastIndexOf('/') + 1);
  const typed = word.text.slice(directory.length);
  const fromHome = directory !== '' && isFromHome(word);
  const absolute = path.resolve(place.cwd, fromHome ? place.home + directory.slice(1) : directory);
  const names = ((directory ? undefined : wordsAfter(earlier)) ?? (await namesIn(absolute, place)))
    .filter((name) => name.startsWith(typed) && (typed !== '' || name[0] !== '.'))
    .filter((name) => earlier[0] !== 'cd' || name.endsWith('/'))
    .sort();

  const shared = sharedStart(names);
  if (names.length !== 1 && shared.length <= typed.length) return { before, choices: names };
  const spelled = fromHome ? `~${quote(directory.slice(1) + shared)}` : quote(directory + shared);
  const ending = names.length === 1 && !shared.endsWith('/') ? ' ' : '';
  return { before: before.slice(0, current?.start) + spelled + ending, choices: [] };
}
