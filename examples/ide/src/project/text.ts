/** Bytes as text and back. `encode(decode(bytes))` is `bytes` for every file that `decode` accepts. */

export interface Format {
  encoding: 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';
  hasMark: boolean;
  /** With `'mixed'`, lines end at LF, and each CR stays in the text. */
  lineEnd: keyof typeof LINE_ENDS;
}

export interface Decoded {
  /** Its lines end in LF. */
  text: string;
  format: Format;
}

/** Why some bytes are not shown as text: the rest of a sentence that begins with the file's name. */
export interface Refusal {
  reason: string;
}

/** Larger files are not read to be edited, compared or searched. */
export const MAX_TEXT_BYTES = 8_000_000;
export const TOO_LARGE: Refusal = { reason: 'is over 8 MB, which is too large to show as text' };

const LINE_ENDS = { LF: '\n', CRLF: '\r\n', CR: '\r', mixed: '\n' };
const MARK = '\ufeff';
/** The character of each byte. No two are the same, so any other 8-bit text also comes back as it was. */
const WINDOWS_1252 = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean => start.every((byte, at) => bytes[at] === byte);

/** Without a mark, UTF-16 shows in the zeros that go with ASCII characters. */
function utf16Of(bytes: Uint8Array): Format['encoding'] | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'UTF-16LE';
  if (startsWith(bytes, 0xfe, 0xff)) return 'UTF-16BE';
  const sample = bytes.subarray(0, 1024);
  const isAscii = (byte = 0): boolean => (byte >= 9 && byte <= 13) || (byte >= 32 && byte < 127);
  const isMostlyAscii = (side: number): boolean =>
    sample.filter((byte, at) => at % 2 === side && isAscii(byte) && sample[at ^ 1] === 0).length > sample.length / 4;
  return isMostlyAscii(0) ? 'UTF-16LE' : isMostlyAscii(1) ? 'UTF-16BE' : undefined;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function lineEndOf(text: string): Format['lineEnd'] {
  if (!text.includes('\r')) return 'LF';
  if (!text.includes('\n')) return 'CR';
  return /\r(?!\n)|(?<!\r)\n/.test(text) ? 'mixed' : 'CRLF';
}

export function decode(bytes: Uint8Array): Decoded | Refusal {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    return { reason: 'is in UTF-32, which the editor cannot show. Convert it to UTF-8' };
  }
  let encoding = utf16Of(bytes) ?? 'UTF-8';
  let whole = strictly(encoding, bytes);
  if (whole === undefined && encoding === 'UTF-8') whole = strictly((encoding = 'Windows-1252'), bytes);
  if (whole === undefined) return { reason: `starts as ${encoding} text, but is cut short or damaged` };
  if (whole.includes('\0')) return { reason: 'has zero bytes in it, so it is taken for a binary file' };
  const hasMark = whole.startsWith(MARK);
  const lineEnd = lineEndOf(whole);
  const text = whole.slice(hasMark ? 1 : 0).replaceAll(LINE_ENDS[lineEnd], '\n');
  return { text, format: { encoding, hasMark, lineEnd } };
}

/** The file's encoding lacks a character of its text. */
export class EncodingError extends Error {}

function toWindows1252(character: string): number {
  const byte = WINDOWS_1252.indexOf(character);
  if (byte < 0) throw new EncodingError(`its encoding, Windows-1252, has no "${character}"`);
  return byte;
}

export function encode({ text, format: { encoding, hasMark, lineEnd } }: Decoded): Uint8Array {
  const whole = (hasMark ? MARK : '') + text.replaceAll('\n', LINE_ENDS[lineEnd]);
  if (encoding === 'UTF-8') return new TextEncoder().encode(whole);
  if (encoding === 'Windows-1252') return Uint8Array.from(whole, toWindows1252);
  const view = new DataView(new ArrayBuffer(whole.length * 2));
  for (let at = 0; at < whole.length; at++) view.setUint16(at * 2, whole.charCodeAt(at), encoding === 'UTF-16LE');
  return new Uint8Array(view.buffer);
}

export function describeFormat({ encoding, hasMark, lineEnd }: Format): string {
  return `${encoding}${hasMark ? ' with BOM' : ''} · ${lineEnd === 'mixed' ? 'mixed line ends' : lineEnd}`;
}
