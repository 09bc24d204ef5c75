/** How many cells a character takes. The terminal and the line editor share this, so they agree on where lines wrap. */

import type { IUnicodeVersionProvider } from '@xterm/xterm';

const JOINING = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const FLAG_LETTER = /\p{Regional_Indicator}/u;

function cellsOf(code: number): 0 | 1 | 2 {
  if (code < 0x300) return 1;
  const character = String.fromCodePoint(code);
  if (JOINING.test(character)) return 0;
  return WIDE.test(character) && !FLAG_LETTER.test(character) ? 2 : 1;
}

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += cellsOf(character.codePointAt(0)!);
  return width;
}

/** xterm.js's own table is older than most emoji, and lets them overlap. */
export const widths: IUnicodeVersionProvider = {
  version: 'ide',
  wcwidth: cellsOf,
  // The lowest bit says that the character joins the cell before it, and the next two give that cell's width.
  charProperties(code, preceding) {
    const [own, before] = [cellsOf(code), (preceding >> 1) & 3];
    return own === 0 && before > 0 ? (before << 1) | 1 : own << 1;
  },
};
