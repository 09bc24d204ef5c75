/** The head says what a volume is, and at which generation its records stand. It is JSON, and never encrypted. */

import { type FsError, fsError } from '@cairnfs/core';
import { type Lock, newerFormat } from '@cairnfs/store';

export const FORMAT = 1;

/** The numbers that each commit carries forward. */
export interface Counters {
  /** No id from here up has been handed to an engine. */
  readonly nextId: number;
  /** Inodes, and the bytes of their content, counting those that wait to be reclaimed. */
  readonly files: number;
  readonly bytes: number;
}

export interface Head extends Counters {
  readonly format: number;
  readonly codec: string;
  /** An encrypted volume's data key, wrapped. It is checked when it is opened. */
  readonly lock?: Lock | undefined;
  /** Random, and fixed for the volume's life. */
  readonly id: string;
  /** The generation of the last checkpoint, and that commit's token. */
  readonly generation: number;
  readonly token: string;
  /** History is trimmed up to this generation when `historyBytes`, written since then, passes its budget. */
  readonly historyMark: number;
  readonly historyBytes: number;
}

const TEXTS = ['codec', 'id', 'token'];
const NUMBERS = ['format', 'generation', 'historyMark', 'historyBytes', 'nextId', 'files', 'bytes'];

export function damagedHead(): FsError {
  return fsError('EIO', { detail: "the volume's head record is missing or damaged" });
}

export function parseHead(text: string): Head {
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    throw damagedHead();
  }
  if (typeof fields.format === 'number' && fields.format > FORMAT) throw newerFormat();
  const isValid =
    TEXTS.every((name) => typeof fields[name] === 'string') &&
    NUMBERS.every((name) => Number.isSafeInteger(fields[name]));
  if (!isValid) throw damagedHead();
  return fields as unknown as Head;
}
