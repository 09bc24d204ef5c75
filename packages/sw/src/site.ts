import { type Driver, nameFromText } from '@cairnfs/core';

/** How a directory is served. Plain data, so that `serve` can keep it in storage. */
export interface SiteOptions {
  /** The directory of the volume that the prefix stands for. Nothing outside it is served. Default: `/`. */
  root?: string | undefined;
}

/** `SiteOptions`, checked and with the defaults filled in. */
export interface SiteSettings {
  root: string;
}

/** Everything that decides the response to a request. */
export interface Site extends SiteSettings {
  /** From `parsePrefix`. */
  prefix: URL;
  /** Called for each request, so that a volume can come and go. `ENOENT` means that there is none now. */
  driver: () => Promise<Driver>;
}

/** The one check of site options, whether they come from a caller or from storage. */
export function parseSiteOptions({ root = '/' }: { [K in keyof SiteOptions]?: unknown }): SiteSettings {
  if (typeof root !== 'string' || root === '' || root.includes('\0')) {
    throw new TypeError('The "root" option must be the path of a directory in the volume, such as "/www"');
  }
  return { root: nameFromText(root) };
}
