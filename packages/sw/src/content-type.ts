import { mimes } from 'mrmime';

/** Common on the web, but not in mrmime, which lists no `x-` or `vnd.` type, or there as what no browser runs. */
const UNLISTED: Record<string, string> = {
  avi: 'video/x-msvideo',
  cjs: 'text/javascript',
  eot: 'application/vnd.ms-fontobject',
  flac: 'audio/flac',
  ico: 'image/x-icon',
  m3u8: 'application/vnd.apple.mpegurl',
  m4v: 'video/mp4',
  mkv: 'video/x-matroska',
  tar: 'application/x-tar',
};

/** The media type for a path, by its extension in any letter case. */
export function mediaType(path: string, overrides: Record<string, string>): string {
  const extension = /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
  const table = [overrides, UNLISTED, mimes].find((each) => Object.hasOwn(each, extension));
  return table?.[extension] ?? 'application/octet-stream';
}

/** How much a request wants a type that it names in `Accept`, from 0 to 1. Wildcards do not count. */
export function preference({ headers }: Request, type: string): number {
  for (const range of headers.get('Accept')?.toLowerCase().split(',') ?? []) {
    const [name, ...parameters] = range.split(';').map((part) => part.trim());
    if (name === type) return Number(parameters.find((each) => each.startsWith('q='))?.slice(2) ?? 1) || 0;
  }
  return 0;
}
