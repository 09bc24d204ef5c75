import type { FileSystemPromises } from 'cairnfs';
import { ifMissing } from './missing.ts';
import { decode, type Decoded, MAX_TEXT_BYTES, type Refusal, TOO_LARGE } from './text.ts';

/** A file as it is stored. One that is not read, such as a very large one, has no `bytes`. */
export type Content = (Decoded | Refusal) & { size: number; bytes?: Uint8Array };

/** Gives nothing if there is no such file. */
export async function readContent(fs: FileSystemPromises, path: string): Promise<Content | undefined> {
  const stats = await fs.stat(path).catch(ifMissing);
  if (!stats) return undefined;
  if (!stats.isFile()) return { size: 0, reason: stats.isDirectory() ? 'is a folder' : 'is not a regular file' };
  if (stats.size > MAX_TEXT_BYTES) return { size: stats.size, ...TOO_LARGE };
  const bytes = await fs.readFile(path).catch(ifMissing);
  return bytes && { size: bytes.length, bytes, ...decode(bytes) };
}

export function isSame(one: Content | undefined, other: Content | undefined): boolean {
  if (!one || !other) return one === other;
  const [mine, theirs] = [one.bytes, other.bytes];
  if (one.size !== other.size) return false;
  return mine && theirs ? mine.every((byte, at) => byte === theirs[at]) : mine === theirs;
}
