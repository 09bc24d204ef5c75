/** `openAsBlob`. A browser reads a `Blob` without asking its maker, so the content is copied in at once. */

import { type FileVersion, invalidType, withCode } from '@cairnfs/core';
import { strictOptions } from '../arguments.ts';
import { type Call, isUnreachable, perform, type Steps } from '../call.ts';
import { toPath } from '../path-argument.ts';

/** Each piece becomes a `Blob` as it arrives, which the browser may move out of memory. */
const PIECE_BYTES = 16 * 1024 * 1024;

function* readAsBlob(path: string, type: string): Steps<Blob> {
  const { stat, data, fd } = yield* perform({
    request: { op: 'openVersion', path, maxBytes: PIECE_BYTES },
    syscall: 'open',
    path,
    recover(error): FileVersion {
      throw isUnreachable(error) ? unusable() : error;
    },
  });
  const pieces: BlobPart[] = [];
  if (data) pieces.push(data);
  else if (fd === undefined) throw unusable();
  else {
    try {
      for (let position = 0; position < stat.size; position += PIECE_BYTES) {
        const request = { op: 'read', fd, length: PIECE_BYTES, position } as const;
        pieces.push(new Blob([yield* perform({ request, syscall: 'read' })]));
      }
    } finally {
      yield* perform({ request: { op: 'close', fd }, syscall: 'close' });
    }
  }
  // The constructor would change the type's letter case, and Node keeps it.
  return Object.defineProperty(new Blob(pieces, { type }), 'type', { value: type });
}

const unusable = (): Error => withCode('ERR_INVALID_ARG_VALUE', new TypeError('Unable to open file as blob'));

export const openAsBlob: Call = (_form, path, options) => {
  const type = strictOptions(options).type || '';
  if (typeof type !== 'string') throw invalidType('options.type', 'of type string', type);
  return readAsBlob(toPath(path), type);
};
