import { fsError } from '@cairnfs/core';
import { findExisting } from '../files/lookup.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

/** Fails unless a real path is the directory `beneath` or in it. Gives that directory's real path. */
export function* requireBeneath(context: Context, realPath: string, beneath = '/'): Step<string> {
  if (beneath === '/') return beneath;
  const { path } = yield* findExisting(context, `${beneath}/`, true);
  if (path !== '/' && !`${realPath}/`.startsWith(`${path}/`)) throw fsError('EXDEV');
  return path;
}
