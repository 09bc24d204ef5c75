import { type Bytes, type Driver, fileTooLarge, type FileVersion, MAX_READ_FILE_BYTES } from '@cairnfs/core';
import { readSource } from './file.ts';
import { generated, type Representation } from './representation.ts';

/** The file that is about to be sent. Its content is read only if it is asked for. */
export interface TransformInput {
  /** Below `root`, from `/`. For an index or a fallback it is that page's path, not the URL's. */
  path: string;
  /** The media type that its extension gives. */
  type: string;
  request: Request;
  bytes: () => Promise<Uint8Array<ArrayBuffer>>;
  /** The content as UTF-8, or as UTF-16 after such a byte-order mark. */
  text: () => Promise<string>;
}

/** What to send in the place of a file. */
export interface TransformResult {
  body: string | Uint8Array;
  /** Default: the file's. */
  type?: string | undefined;
}

/** Changes files as they are served. Gives nothing for a file that is to be sent as it is. */
export type Transform = (
  file: TransformInput,
) => TransformResult | null | undefined | Promise<TransformResult | null | undefined>;

function textOf(bytes: Bytes): string {
  const mark = (bytes[0]! << 8) | bytes[1]!;
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** What the hook makes of a file, if anything. The file's descriptor stays with the caller. */
export async function transformed(
  transform: Transform,
  driver: Driver,
  file: FileVersion,
  about: Omit<TransformInput, 'bytes' | 'text'>,
): Promise<Representation | undefined> {
  let isOver = false;
  async function bytes(): Promise<Bytes> {
    // By then the descriptor's number may belong to another file.
    if (isOver) throw new Error(`${about.path} can be read only until "transform" has given its result`);
    if (file.stat.size > MAX_READ_FILE_BYTES) throw fileTooLarge(file.stat.size);
    return file.data?.slice() ?? readSource(driver, file, 0, file.stat.size);
  }

  let result: unknown;
  try {
    result = await transform({ ...about, bytes, text: async () => textOf(await bytes()) });
  } finally {
    isOver = true;
  }
  if (result === undefined || result === null) return undefined;
  const { body, type = about.type }: Record<string, unknown> = Object(result);
  if (typeof type !== 'string' || !(typeof body === 'string' || body instanceof Uint8Array)) {
    throw new TypeError('"transform" must give nothing, or { body, type? } with a string or a Uint8Array as the body');
  }
  return generated(typeof body === 'string' ? body : new Uint8Array(body), type);
}
