/** The patterns of `find`: Node's globs, with the backslash escapes and the leading `!` that those lack. */

import { path as posix } from '@cairnfs/core';

/** Node's globs have no way to quote these, so each is swapped for a private-use character on both sides. */
const UNQUOTABLE = '\\{}';
const standIn = (character: string): string => String.fromCharCode(0xf700 + character.charCodeAt(0));

export function matcher(pattern: string): (text: string) => boolean {
  const positive = pattern.replace(/^!+/, '');
  const negated = (pattern.length - positive.length) % 2 === 1;
  const swapped = new Set<string>();
  const glob = positive.replace(/\\(.)/gs, (_, character: string) => {
    if (!UNQUOTABLE.includes(character)) return '*?[]()|+@'.includes(character) ? `[${character}]` : character;
    swapped.add(character);
    return standIn(character);
  });
  const swap = (character: string): string => (swapped.has(character) ? standIn(character) : character);
  return (text) => posix.matchesGlob(text.replace(/[\\{}]/g, swap), glob) !== negated;
}
