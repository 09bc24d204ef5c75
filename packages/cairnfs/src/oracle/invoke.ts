/** Calls a function of any `fs` in any form, and turns what happens into data that can be compared. */

import type { Form } from './sequence.ts';

export type Outcome = { result: unknown } | { error: unknown; thrown?: true };

export function apply(owner: object, name: string, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(owner, name) as () => unknown, owner, args);
}

/** FNV-1a, which stands in for content that may be megabytes long. */
function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
  return `${bytes.length} bytes, hash ${hash >>> 0}`;
}

const KINDS = ['isFile', 'isDirectory', 'isSymbolicLink'];
/** Times that a test sets are before this, and times from the clock are after it. */
const YEAR_2020 = Date.UTC(2020, 0);

/** A result, without what differs from one disk to the next: inode numbers, the clock, a directory's size and links. */
export function summarize(value: unknown): unknown {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(summarize);
  if (ArrayBuffer.isView(value)) {
    return `${'readUInt8' in value ? 'Buffer' : Reflect.get(value, Symbol.toStringTag)} of ${fingerprint(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))}`;
  }
  const fields = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, summarize(field)]));
  if (!('isFile' in value)) return fields;
  const kind = KINDS.find((test) => apply(value, test, []));
  if ('parentPath' in value) return { kind, name: fields.name, parentPath: fields.parentPath };
  const { mode, uid, gid, nlink, size, mtimeMs } = fields;
  const mtime = Number(mtimeMs) < YEAR_2020 ? mtimeMs : 'recent';
  return { kind, mode, uid, gid, mtime, ...(kind !== 'isDirectory' && { nlink, size }) };
}

function summarizeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const fields = ['name', 'message', 'code', 'errno', 'syscall', 'path', 'dest', 'info'];
  return Object.fromEntries(fields.map((field) => [field, Reflect.get(error, field)]));
}

/** `thrown` marks an error that was thrown at once by a form that could have reported it later. */
export async function outcomeOf(form: Form, start: () => unknown): Promise<Outcome> {
  let started = false;
  try {
    const pending = start();
    started = true;
    return { result: await pending };
  } catch (error) {
    return { error: summarizeError(error), ...(!started && form !== 'sync' && { thrown: true }) };
  }
}

/** An `fs` under test. */
export interface Subject {
  promises: object;
}

/** With a handle, the promise form is its method. A callback's results come as an array. */
export function invoke(fs: Subject, form: Form, name: string, args: unknown[], handle?: object): Promise<Outcome> {
  return outcomeOf(form, () => {
    if (form === 'promise')
      return handle ? apply(handle, name.replace(/^f/, ''), args.slice(1)) : apply(fs.promises, name, args);
    if (form === 'sync') return apply(fs, `${name}Sync`, args);
    let callback: unknown;
    const called = new Promise((resolve, reject) => {
      callback = (error: unknown, ...results: unknown[]) =>
        error ? reject(error) : resolve(results.filter((result) => result !== undefined));
    });
    apply(fs, name, [...args, callback]);
    return called;
  });
}
