import type { Driver, FileVersion } from '@cairnfs/core';
import { bodyOf } from './body.ts';
import { contentType } from './content-type.ts';
import { release } from './file.ts';

/** Answers with a regular file, and takes over its descriptor. `path` is the name it was asked for by. */
export async function fileResponse(
  request: Request,
  driver: Driver,
  file: FileVersion,
  path: string,
): Promise<Response> {
  const { size } = file.stat;
  const init: ResponseInit = {
    statusText: 'OK',
    headers: {
      'Content-Type': contentType(path),
      'Content-Length': String(size),
      // Otherwise the browser's memory cache may show an image or a script that has since been overwritten.
      'Cache-Control': 'no-cache',
    },
  };
  if (request.method !== 'HEAD') return new Response(bodyOf(driver, file, 0, size), init);
  await release(driver, file);
  return new Response(null, init);
}
