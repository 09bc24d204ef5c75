import type { FileSystemPromises } from 'cairnfs';
import { encodingOf } from '../tasks/encoding.ts';
import type { Screen } from './screen.ts';

const CHUNK_BYTES = 64 * 1024;

/** Shows a file of any size, no faster than the terminal draws it. */
export async function printFile(fs: FileSystemPromises, path: string, screen: Screen, signal: AbortSignal) {
  const file = await fs.open(path, 'r');
  try {
    let decoder: TextDecoder | undefined;
    let held = '';
    for (let isLast = false; !isLast;) {
      const { buffer, bytesRead } = await file.read(new Uint8Array(CHUNK_BYTES), 0, CHUNK_BYTES, null);
      signal.throwIfAborted();
      const chunk = buffer.subarray(0, bytesRead);
      isLast = bytesRead === 0;
      const isFirst = !decoder;
      decoder ??= new TextDecoder(encodingOf(chunk));
      const text = held + decoder.decode(chunk, { stream: !isLast });
      if (isFirst && text.includes('\0')) throw new Error(`${path} is not text`);
      // A chunk can end between the two halves of a Windows line end.
      held = !isLast && text.endsWith('\r') ? '\r' : '';
      screen.print(held ? text.slice(0, -1) : text);
      await screen.drained();
    }
  } finally {
    await file.close();
  }
}
