import { nameFromBytes } from '../names.ts';

/** Code page 437, from byte 128 on. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';
const ESCAPED_BYTE = /[\udc80-\udcff]/u;

/** Decodes names that are not UTF-8. A `TextDecoder` is one. */
export interface NameDecoder {
  decode(bytes: Uint8Array): string;
}

/**
 * A name that the archive does not say is UTF-8. By the format it is code page 437, but many tools write UTF-8 and
 * set no flag, and text in a code page is hardly ever valid UTF-8.
 */
export function decodeUnflagged(bytes: Uint8Array, decoder: NameDecoder | undefined): string {
  const name = nameFromBytes(bytes);
  if (!ESCAPED_BYTE.test(name)) return name;
  if (decoder) return decoder.decode(bytes);
  return Array.from(bytes, (byte) => (byte < 128 ? String.fromCharCode(byte) : CP437[byte - 128])).join('');
}

/**
 * The names on an entry's path, without empty ones and `.`. There are none for the archive's root, and the result
 * is `undefined` for a path that is absolute, starts with a drive, or has a `..` or a NUL.
 */
export function archivePathParts(name: string): string[] | undefined {
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  if (parts.length === 0) return parts;
  return /^(\/|[a-z]:\/)/i.test(name) || name.includes('\0') || parts.includes('..') ? undefined : parts;
}
