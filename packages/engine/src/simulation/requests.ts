/** Turns the model's actions into a driver's requests, and its results into the model's answers. */

import {
  type Bytes,
  type Difference,
  type DirectoryEntry,
  type DriverRequest,
  type FileVersion,
  isDirectory,
  O_APPEND,
  O_CREAT,
  O_EXCL,
  O_RDWR,
  O_TRUNC,
  type Stat,
} from '@cairnfs/core';
import { writeRequest } from '../testing/rig.ts';
import { type Action, type Answer, DONE, isWithin, SHARED } from './model.ts';

const FLAGS = { replace: O_TRUNC, append: O_APPEND, exclusive: O_EXCL };

/** Every word of a cell follows from its character and its place, and those of `\0` are zeros. */
const wordOf = (code: number, place: number): number => Math.imul(code, 2 * place + 1);

function toBytes(text: string, cellBytes: number): Bytes {
  const size = cellBytes / 4;
  const words = new Int32Array(text.length * size);
  for (let cell = 0; cell < text.length; cell++) {
    const code = text.charCodeAt(cell);
    for (let place = 0; place < size; place++) words[cell * size + place] = wordOf(code, place);
  }
  return new Uint8Array(words.buffer);
}

function toText(bytes: Bytes, cellBytes: number): Answer {
  if (bytes.length % cellBytes !== 0) return `${bytes.length} bytes`;
  const size = cellBytes / 4;
  const words = new Int32Array(bytes.slice().buffer);
  let text = '';
  for (let start = 0; start < words.length; start += size) {
    const code = words[start]!;
    for (let place = 1; place < size; place++) if (words[start + place] !== wordOf(code, place)) return 'a torn cell';
    text += String.fromCharCode(code);
  }
  return `"${text}"`;
}

/** One driver's side of the translation. */
export class Requests {
  /** The descriptors that are open, by the action that opened each. */
  readonly descriptors = new Map<number, { fd: number; isVersion: boolean }>();
  readonly #cellBytes: number;

  constructor(cellBytes: number) {
    this.#cellBytes = cellBytes;
  }

  requestFor(action: Action): DriverRequest {
    const cell = this.#cellBytes;
    if ('handle' in action) {
      const { fd } = this.descriptors.get(action.handle)!;
      if (action.op === 'read')
        return { op: 'read', fd, position: action.position * cell, length: action.length * cell };
      if (action.op !== 'write')
        return action.op === 'close' ? { op: 'close', fd } : { op: 'stat', file: fd, follow: true };
      return { op: 'write', fd, position: action.position * cell, data: toBytes(action.text, cell) };
    }
    if ('snapshot' in action) {
      const { id, op, snapshot: name } = action;
      if (op !== 'peek') return op === 'diff' ? { op, from: name, to: undefined } : { op, name };
      return { op: 'inSnapshot', name, request: this.requestFor({ id, op: action.look, path: action.path }) };
    }
    const { op, path } = action;
    switch (op) {
      case 'writeFile':
        return writeRequest(path, toBytes(action.text, cell), FLAGS[action.how]);
      case 'truncate':
        return { op, file: path, length: action.length * cell };
      case 'rename':
      case 'link':
        return { op, path, dest: action.dest };
      case 'copyFile':
        return { op, path, dest: action.dest, mode: 0 };
      case 'mkdir':
        return { op, path, mode: 0o777, recursive: false };
      case 'unlink':
        return { op, path };
      case 'rm':
        return { op, path, recursive: true, force: false };
      case 'readdir':
        return { op, path, recursive: true };
      case 'stat':
        return { op, file: path, follow: true };
      case 'readFile':
        return { op, file: path, flags: 0 };
      case 'open':
        return { op, path, flags: O_RDWR | O_CREAT, mode: 0o666 };
      case 'openVersion':
        return { op, path, maxBytes: -1 };
    }
  }

  answerFor(action: Action, result: unknown): Answer {
    const { id } = action;
    const op = action.op === 'peek' ? action.look : action.op;
    if (op === 'diff') {
      const shared = (result as Difference[]).filter(({ path }) => isWithin(path, SHARED));
      const lines = shared.map(({ kind, path }) => `${kind}:${path}`);
      return `[${lines.toSorted().join(' ')}]`;
    }
    if (op === 'read' || op === 'readFile') return toText(result as Bytes, this.#cellBytes);
    if (op === 'stat' || op === 'fstat') {
      const { mode, size, nlink } = result as Stat;
      return isDirectory(mode) ? 'directory' : `${size / this.#cellBytes} cells, ${nlink} links`;
    }
    if (op === 'readdir') {
      const names = (result as DirectoryEntry[]).map(
        ({ name, type, parent }) => (parent ? `${parent}/` : '') + name + (isDirectory(type) ? '/' : ''),
      );
      return `[${names.toSorted().join(' ')}]`;
    }
    if (op === 'open' || op === 'openVersion') {
      const fd = op === 'open' ? (result as number) : (result as FileVersion).fd;
      if (fd === undefined) return 'directory';
      this.descriptors.set(id, { fd, isVersion: op === 'openVersion' });
    }
    return DONE;
  }
}
