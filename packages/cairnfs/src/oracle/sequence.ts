/** Random sequences of `fs` calls, as plain data, so that any runtime can be given the same ones. */

import { O_APPEND, O_CREAT, O_DIRECTORY, O_EXCL, O_NOFOLLOW, O_RDWR, O_TRUNC, O_WRONLY } from '@cairnfs/core';
import * as fc from 'fast-check';

export type Form = 'promise' | 'callback' | 'sync';

export type Argument =
  /** A path below the sequence's own directory. */
  | { path: string }
  /** The target of a link. An absolute one starts at the sequence's directory. */
  | { target: string }
  /** One of the files that are open at the time, counting round. With none open, a descriptor that is not. */
  | { file: number }
  /** A buffer of this size, filled with a pattern that depends on the salt. */
  | { bytes: number; salt: number }
  | { value: unknown };

export interface Call {
  name: string;
  form: Form;
  args: Argument[];
}

const KIB = 1024;

function weighted<T>(...choices: [weight: number, arbitrary: fc.Arbitrary<T>][]): fc.Arbitrary<T> {
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

/** Few names, so that calls meet each other's files. */
const name = weighted(
  [24, fc.constantFrom('a', 'b', 'c', 'l')],
  [4, fc.constantFrom('.', '..', '..', '')],
  [1, fc.constantFrom('__proto__', 'é\u{1f600}', '\uffff', 'n'.repeat(255), 'n'.repeat(256), 'é'.repeat(128))],
);
const names = weighted(
  [5, fc.tuple(name) as fc.Arbitrary<string[]>],
  [4, fc.tuple(name, name)],
  [2, fc.array(name, { minLength: 3, maxLength: 4 })],
);
const spelling = fc
  .tuple(names, weighted([9, fc.constant('')], [1, fc.constant('/')]))
  .map(([list, tail]) => list.join('/') + tail);

const near = (...sizes: number[]): fc.Arbitrary<number> =>
  fc.constantFrom(...sizes.flatMap((size) => [size - 1, size, size + 1]));
/** Sizes and positions gather at the engine's inline, page and block sizes. */
const size = weighted(
  [20, fc.nat(40)],
  [10, near(16 * KIB, 32 * KIB, 64 * KIB)],
  [3, fc.nat(100 * KIB)],
  [2, near(4096 * KIB)],
  [1, near(4064 * KIB, 8192 * KIB)],
);

const plain = (values: fc.Arbitrary<unknown>): fc.Arbitrary<Argument> => values.map((value) => ({ value }));
const oneOf = (...values: unknown[]): fc.Arbitrary<Argument> => plain(fc.constantFrom(...values));

const path = fc.record({ path: spelling });
const target = fc.tuple(fc.constantFrom('', '', '/'), spelling).map(([head, rest]) => ({ target: head + rest }));
const file = fc.record({ file: fc.nat(3) });
const pathOrFile = weighted<Argument>([4, path], [1, file]);
const bytes = fc.record({ bytes: size, salt: fc.nat(255) });
const position = plain(fc.option(size, { freq: 2 }));
const mode = oneOf(0o777, 0o755, 0o700, 0o644, 0o555, 0o444, 0o311, 0, 0o1777, 0o2775, 0o4755, 0o6644);
const id = oneOf(-1, -1, 0, 4321);
const time = oneOf(0, 1.5, 86_400, '1000000');
const flags = weighted(
  [6, fc.constantFrom<string | number>('r', 'r+', 'r+', 'w', 'w+', 'w+', 'wx', 'a', 'a+', 'ax+')],
  [
    1,
    fc
      .subarray([O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NOFOLLOW])
      .chain((bits) =>
        fc.constantFrom(0, O_WRONLY, O_RDWR).map((access) => bits.reduce((all, bit) => all | bit, access)),
      ),
  ],
  [1, fc.constantFrom(O_DIRECTORY, O_DIRECTORY | O_NOFOLLOW, O_DIRECTORY | O_RDWR)],
);
const writeOptions = weighted(
  [3, oneOf(undefined)],
  [1, plain(fc.record({ flag: flags, mode: fc.constantFrom(0o666, 0o400) }))],
);

const CALLS: [weight: number, name: string, ...args: fc.Arbitrary<Argument>[]][] = [
  [6, 'mkdir', path, oneOf(undefined, undefined, { recursive: true }, { recursive: true }, 0o700, 0o7777)],
  [6, 'writeFile', pathOrFile, bytes, writeOptions],
  [3, 'appendFile', pathOrFile, bytes, writeOptions],
  [4, 'readFile', pathOrFile, weighted([5, oneOf(undefined)], [1, plain(fc.record({ flag: flags }))])],
  [6, 'symlink', target, path],
  [3, 'link', path, path],
  [6, 'rename', path, path],
  [3, 'copyFile', path, path, oneOf(0, 0, 1, 2)],
  [2, 'unlink', path],
  [2, 'rmdir', path],
  [2, 'rm', path, plain(fc.record({ recursive: fc.boolean(), force: fc.boolean() }))],
  [3, 'readdir', path, plain(fc.record({ recursive: fc.boolean(), withFileTypes: fc.boolean() }))],
  [2, 'stat', path],
  [2, 'lstat', path],
  [1, 'access', path, plain(fc.nat(7))],
  [1, 'readlink', path],
  [3, 'realpath', path],
  [2, 'truncate', path, plain(size)],
  [2, 'chmod', path, mode],
  [1, 'chown', path, id, id],
  [1, 'lchown', path, id, id],
  [2, 'utimes', path, time, time],
  [1, 'lutimes', path, time, time],
  [7, 'open', path, plain(flags), mode],
  [1, 'close', file],
  [6, 'read', file, bytes, plain(fc.record({ position: fc.option(size, { freq: 2 }) }))],
  [7, 'write', file, bytes, oneOf(0), oneOf(undefined), position],
  [3, 'ftruncate', file, plain(size)],
  [2, 'fstat', file],
  [1, 'fchmod', file, mode],
  [1, 'fchown', file, id, id],
  [1, 'futimes', file, time, time],
  [1, 'fsync', file],
  [1, 'fdatasync', file],
];

const form = fc.constantFrom<Form>('promise', 'callback', 'sync');
const call = weighted<Call>(
  ...CALLS.map(([weight, called, ...args]): [number, fc.Arbitrary<Call>] => [
    weight,
    fc.record({ name: fc.constant(called), form, args: fc.tuple(...args) }),
  ]),
);

const made = (called: string, ...args: Argument[]): Call => ({ name: called, form: 'callback', args });

/** In an empty directory most calls would only fail, so most sequences start with some of this. */
const FURNITURE = [
  made('mkdir', { path: 'a/a/a' }, { value: { recursive: true } }),
  made('mkdir', { path: 'c' }),
  made('writeFile', { path: 'b' }, { bytes: 9, salt: 1 }),
  made('writeFile', { path: 'a/b' }, { bytes: 40 * KIB, salt: 2 }),
  made('symlink', { target: 'a/a' }, { path: 'l' }),
  made('symlink', { target: '/b' }, { path: 'a/l' }),
  made('symlink', { target: 'l' }, { path: 'c/l' }),
  made('open', { path: 'a/b' }, { value: 'r+' }),
];

export const sequences: fc.Arbitrary<Call[]> = fc
  .tuple(fc.subarray(FURNITURE), fc.array(call, { maxLength: 80, size: 'max' }))
  .map(([furniture, calls]) => [...furniture, ...calls]);
