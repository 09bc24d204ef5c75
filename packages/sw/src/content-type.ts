import { mimes } from 'mrmime';

/** Common on the web, but left out of mrmime, which lists no `x-` or `vnd.` type. */
const UNLISTED: Record<string, string> = {
  ico: 'image/x-icon',
  flac: 'audio/flac',
  mkv: 'video/x-matroska',
  tar: 'application/x-tar',
};

/** The `Content-Type` for a path, by its extension in any letter case. */
export function contentType(path: string): string {
  const extension = /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
  const type = [UNLISTED, mimes].find((table) => Object.hasOwn(table, extension))?.[extension];
  if (type === undefined) return 'application/octet-stream';
  return type.startsWith('text/') || type === 'application/json' ? `${type}; charset=utf-8` : type;
}
