import { nameToText } from '@cairnfs/core';
import { encodeName } from './location.ts';

/** The header that `?download` asks for (RFC 6266), if the URL has it. `path` is the file's. */
export function downloadHeaders(url: URL, path: string): Record<string, string> {
  const asked = url.searchParams.get('download');
  if (asked === null) return {};
  const name = nameToText(asked || path.slice(path.lastIndexOf('/') + 1));
  // Some browsers decode `%` in the plain form, and some do not undo `\`.
  const plain = name.replace(/[^ -~]|["%/\\]/gu, '_');
  const exact = plain === name ? '' : `; filename*=UTF-8''${encodeName(name)}`;
  return { 'Content-Disposition': `attachment; filename="${plain}"${exact}` };
}
