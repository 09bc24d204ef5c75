import type { StreamMembers } from '../types/streams.ts';
import type { Functions } from './file-stream.ts';
import { readStreamClass } from './read-stream.ts';
import { Utf8Writer } from './utf8-stream.ts';
import { writeStreamClass } from './write-stream.ts';

/** The streams of an `fs`. They call its callback functions, which need not be there yet. */
export function createStreams(fs: object): StreamMembers {
  const ReadStream = readStreamClass(fs as Functions);
  const WriteStream = writeStreamClass(fs as Functions);
  const members: Record<keyof StreamMembers, unknown> = {
    createReadStream: (path: unknown, options: unknown) => new ReadStream(path, options),
    createWriteStream: (path: unknown, options: unknown) => new WriteStream(path, options),
    ReadStream,
    WriteStream,
    FileReadStream: ReadStream,
    FileWriteStream: WriteStream,
    Utf8Stream: class Utf8Stream extends Utf8Writer {
      constructor(options: unknown) {
        super(fs, options);
      }
    },
  };
  return members as StreamMembers;
}
