import { Source } from '../jsox/source.ts';

const MARKS: [RegExp, string][] = [
  [/^(fffe0000|0000feff|..000000|000000..)/, 'utf-32'],
  [/^efbbbf/, 'utf-8'],
  [/^fffe/, 'utf-16le'],
  [/^feff/, 'utf-16be'],
];

/** A byte-order mark decides. Without one, the zero in a first character that is ASCII shows UTF-16. */
function encodingOf(head: Uint8Array, given: string | undefined): string {
  const hex = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const marked = MARKS.find(([mark]) => mark.test(hex))?.[1];
  return marked ?? given ?? (head[0] === 0 ? 'utf-16be' : head[1] === 0 ? 'utf-16le' : 'utf-8');
}

/** The text of a chunk. With a `fault`, only the text that comes before it. */
export interface Decoded {
  text: string;
  fault?: string;
}

/** Makes a decoder for the file that starts with `head`. An empty chunk is the end of the file. */
export function decoderFor(head: Uint8Array, given: string | undefined): (chunk: Uint8Array) => Decoded {
  const encoding = encodingOf(head, given);
  if (encoding === 'utf-32') return () => ({ text: '', fault: 'the file is UTF-32, or not text. Save it as UTF-8' });
  const ahead = new TextDecoder(encoding, { fatal: true });
  // A decoder does not say where it failed. This one stays a chunk behind, to find that out a byte at a time.
  const behind = new TextDecoder(encoding, { fatal: true });

  function textBeforeFault(chunk: Uint8Array): string {
    let text = '';
    try {
      for (const byte of chunk) text += behind.decode(Uint8Array.of(byte), { stream: true });
      return text;
    } catch {
      return text;
    }
  }

  return (chunk) => {
    try {
      const text = ahead.decode(chunk, { stream: chunk.length > 0 });
      behind.decode(chunk, { stream: true });
      return { text };
    } catch {
      const advice = "If the file is in another encoding, name it, as in { encoding: 'windows-1252' }";
      const fault =
        chunk.length > 0 ? `this is not ${encoding.toUpperCase()}. ${advice}` : 'the file ends within a character';
      return { text: textBeforeFault(chunk), fault };
    }
  };
}

/** The text of a whole file. */
export function decodeFile(bytes: Uint8Array, path: string): string {
  const decode = decoderFor(bytes, undefined);
  const { text, fault = decode(new Uint8Array()).fault } = decode(bytes);
  if (fault) throw new Source(path, text).error(text.length, fault);
  return text;
}
