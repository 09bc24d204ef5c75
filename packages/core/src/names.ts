/**
 * On Linux a name is bytes, which need not be UTF-8. Inside cairnfs it is a string in which each byte that is
 * not part of valid UTF-8 stands as the lone surrogate U+DC00 + byte. Text from a caller never holds a lone
 * surrogate, since Node turns those into U+FFFD, so strings and byte sequences correspond one to one.
 */

const encoder = /* @__PURE__ */ new TextEncoder();
const strictDecoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenientDecoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

// With the `u` flag these match a surrogate only where it is not half of a pair.
const LONE_SURROGATES = /[\ud800-\udfff]/gu;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** The name or path for text that a caller gave. */
export function nameFromText(text: string): string {
  return text.replace(LONE_SURROGATES, '\ufffd');
}

/** The text that Node shows for a name or path: bytes that are not UTF-8 become U+FFFD. */
export function nameToText(name: string): string {
  return ESCAPED_BYTE.test(name) ? lenientDecoder.decode(nameToBytes(name)) : name;
}

function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The name or path for bytes that a caller gave. */
export function nameFromBytes(bytes: Uint8Array): string {
  const whole = decodeStrictly(bytes);
  if (whole !== undefined) return whole;
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at]!;
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const character = decodeStrictly(bytes.slice(at, at + length));
    name += character ?? String.fromCharCode(0xdc00 + lead);
    at += character === undefined ? 1 : length;
  }
  return name;
}

/** The bytes of a name or path. */
export function nameToBytes(name: string): Uint8Array<ArrayBuffer> {
  if (!ESCAPED_BYTE.test(name)) return encoder.encode(name);
  const pieces = name.split(ESCAPED_BYTE);
  return Uint8Array.from(
    pieces.flatMap((piece, index) => (index % 2 ? [piece.charCodeAt(0) - 0xdc00] : [...encoder.encode(piece)])),
  );
}

/** Whether a name or path has more than `limit` bytes. */
export function exceedsBytes(name: string, limit: number): boolean {
  return name.length * 3 > limit && nameToBytes(name).length > limit;
}

/** Orders names by their bytes, as Node's `readdir` does. */
export function compareNames(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const x = a.charCodeAt(at);
    const y = b.charCodeAt(at);
    if (x === y) continue;
    // Below the surrogates, code units and UTF-8 bytes sort alike.
    return x < 0xd800 && y < 0xd800 ? x - y : compareBytes(nameToBytes(a), nameToBytes(b));
  }
  return a.length - b.length;
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at === -1 ? a.length - b.length : a[at]! - (b[at] ?? -1);
}
