/** A `charset` in the header overrules the file's own word, so UTF-8 is declared only where nothing else is. */
import type { Bytes } from '@cairnfs/core';

/** How much of a text file's start is looked at. */
export const SAMPLE_BYTES = 16 * 1024;
/** Only so far into a page is every browser bound to look for a declaration. */
const PRESCAN_BYTES = 1024;

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** A comment, an element whose content is not markup, or any other start tag. */
const MARKUP =
  /<!--.*?(?:-->|$)|<(script|style|title|textarea)\b.*?(?:<\/\1|$)|<([a-z][^\s/>]*)((?:"[^"]*"|'[^']*'|[^>])*)/gis;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

interface Declaration {
  encoding: string;
  /** Where it ends. */
  end: number;
}

function declaration(label: string | undefined, end: number): Declaration | undefined {
  if (label === undefined) return undefined;
  try {
    const { encoding } = new TextDecoder(label);
    // A declaration that could be read as ASCII is not in UTF-16, and browsers take it for UTF-8.
    return { encoding: encoding.startsWith('utf-16') ? 'utf-8' : encoding, end };
  } catch {
    return undefined;
  }
}

function labelOfMeta(attributes: string): string | undefined {
  const pairs = [...attributes.toLowerCase().matchAll(ATTRIBUTE)].map(([, name, a, b, c]) => [name, a ?? b ?? c]);
  const valueOf = (wanted: string): string | undefined => pairs.find(([name]) => name === wanted)?.[1];
  const content = valueOf('http-equiv') === 'content-type' ? valueOf('content') : undefined;
  return valueOf('charset') ?? /charset\s*=\s*["']?([^\s"';]+)/.exec(content ?? '')?.[1];
}

function declaredByPage(text: string): Declaration | undefined {
  const tags = /charset/i.test(text) ? text.matchAll(MARKUP) : [];
  for (const { 0: tag, 2: name, 3: attributes = '', index } of tags) {
    const found = name?.toLowerCase() === 'meta' && declaration(labelOfMeta(attributes), index + tag.length);
    if (found) return found;
  }
  return declaration(/^<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(text)?.[1], 0);
}

function declaredBy(type: string, text: string): Declaration | undefined {
  if (/^text\/html\b/i.test(type)) return declaredByPage(text);
  return /^text\/css\b/i.test(type) ? declaration(/^@charset "([^"]*)";/.exec(text)?.[1], 0) : undefined;
}

function hasByteOrderMark([a, b, c]: Bytes): boolean {
  return (a === 0xef && b === 0xbb && c === 0xbf) || (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
}

/** Whether most of what is beyond ASCII is not UTF-8. The sample may end in the middle of a character. */
function isLegacy(text: string): boolean {
  const invalid = text.slice(0, -1).split('\ufffd').length - 1;
  return invalid > 0 && invalid > (text.match(/[\u0080-\ufffc]/g)?.length ?? 0);
}

/** Whether a type is text that has no `charset` yet. */
export function takesCharset(type: string): boolean {
  return /^(text\/|application\/(json|manifest\+json|javascript)\s*(;|$))/i.test(type) && !/;\s*charset=/i.test(type);
}

/** The `Content-Type` for text that starts with `sample`. */
export function withCharset(type: string, sample: Bytes): string {
  // XML is UTF-8 unless it says otherwise.
  if (hasByteOrderMark(sample) || /^text\/xml\b/i.test(type)) return type;
  const text = utf8.decode(sample);
  const declared = declaredBy(type, text);
  if (!declared) return isLegacy(text) ? type : `${type}; charset=utf-8`;
  const { encoding, end } = declared;
  // A character of the text is at most three bytes of the file.
  const isSeen = end * 3 < PRESCAN_BYTES || (end < PRESCAN_BYTES && !/[\u0080-\uffff]/.test(text.slice(0, end)));
  return encoding !== 'utf-8' && isSeen ? type : `${type}; charset=${encoding}`;
}
