import type { FileSystemPromises } from 'cairnfs';
import { readContent } from '../project/content.ts';
import { ifMissing } from '../project/missing.ts';
import { isGits } from '../project/paths.ts';
import { MAX_TEXT_BYTES } from '../project/text.ts';
import type { Place } from '../workbench.ts';

/** Calls that are made together share their trip to the engine. */
const FILES_AT_ONCE = 32;

export interface Match extends Required<Place> {
  lineText: string;
}

export interface Searched {
  path: string;
  /** The first match of each line. */
  matches: Match[];
  isTooLarge: boolean;
}

async function searchFile(fs: FileSystemPromises, path: string, pattern: RegExp): Promise<Searched> {
  const content = await readContent(fs, path);
  const lines = content && 'text' in content && pattern.test(content.text) ? content.text.split('\n') : [];
  const matches = lines.flatMap((lineText, at) => {
    const found = pattern.exec(lineText);
    return found ? [{ line: at + 1, column: found.index, length: found[0].length, lineText }] : [];
  });
  return { path, matches, isTooLarge: (content?.size ?? 0) > MAX_TEXT_BYTES };
}

export function patternOf(text: string, matchesCase: boolean): RegExp {
  return new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), matchesCase ? 'u' : 'iu');
}

/** Gives every file below `folder`, in any encoding that the editor reads. It follows no links. */
export async function* search(fs: FileSystemPromises, folder: string, pattern: RegExp): AsyncGenerator<Searched> {
  const entries = (await fs.readdir(folder, { withFileTypes: true }).catch(ifMissing)) ?? [];
  const files = entries.filter((entry) => entry.isFile());
  for (let at = 0; at < files.length; at += FILES_AT_ONCE) {
    const some = files.slice(at, at + FILES_AT_ONCE);
    yield* await Promise.all(some.map(({ name }) => searchFile(fs, `${folder}/${name}`, pattern)));
  }
  for (const entry of entries) {
    if (entry.isDirectory() && !isGits(`/${entry.name}`)) yield* search(fs, `${folder}/${entry.name}`, pattern);
  }
}
