import { Buffer } from '@cairnfs/fs';
import { each, type Fixture, four } from './file-cases.ts';
import { NO_DESCRIPTOR } from './interpreter.ts';

const recursive = true;
const everything = (): boolean => true;

/** The patterns start in `tree`, which `table.ts` describes. */
const PATTERNS =
  `* ** **/* **/g **/f d/** d/**/ */ */f ld/** ld/* ld/f ld/ */** **/*/g **/s/g **/ld/* ./d/* d/../* d/*/..
  ../tree/f . ./ f/ f/** dangling missing **/.* **/.k/* .* {f,g,d/s} d/{s,.k}/* ? [d-f] [!d] l@(d|f) !(d|f) d//f d\\f
  */s/g */*/* **/**/g d/**/g **/s/** **/ d/l`.split(/\s+/);

/** More of the table in `file-cases.ts`. A title's first word is the function. */
export const TREE_CASES: Record<string, (fixture: Fixture) => unknown[][]> = {
  cp: ({ file, none, dir, tree }) => [
    [1, none],
    [file, 1],
    [none, `${none}2`],
    [file, file],
    [`${tree}/g`, `${tree}/hard`],
    [file, dir],
    [dir, none],
    [dir, file, { recursive }],
    [dir, `${dir}/sub/x`, { recursive }],
    [file, `${none}/a/b`],
    [file, `${tree}/g/x`],
    [new URL(`file://${file}`), new URL(`file://${none}`)],
    ...each(['g', 'lf', 'dangling'], (name) => [file, `${tree}/${name}`]),
    ...each([none, file], (dest) => [`${tree}/lf`, dest]),
    [`${tree}/lf`, none, { verbatimSymlinks: true }],
    [`${tree}/f`, none, { preserveTimestamps: true }],
    ...each(
      [{ force: false }, { force: false, errorOnExist: true }, { errorOnExist: true }, { mode: 1 }],
      (options) => [file, `${tree}/g`, options],
    ),
    ...each(
      [
        5,
        null,
        { filter: 1 },
        { force: undefined },
        { recursive: 1 },
        { mode: 9 },
        { dereference: true, verbatimSymlinks: true },
      ],
      (options) => [file, none, options],
    ),
    ...each([none, `${none}/a/`, dir], (dest) => [dir + '/sub', dest, { recursive }]),
    ...each([{}, { verbatimSymlinks: true }, { preserveTimestamps: true }], (options) => [
      `${tree}/d`,
      none,
      { recursive, ...options },
    ]),
    ...each(
      [everything, () => false, (path: string) => !path.endsWith('/s'), async (path: string) => !path.endsWith('/f')],
      (filter) => [`${tree}/d`, none, { recursive, filter }],
    ),
    [`${tree}/d`, dir, { recursive, force: false, errorOnExist: true }],
  ],
  // Here `cpSync` departs from `cp`, and cairnfs does not: see docs/node-differences.md.
  'cp (not sync)': ({ file, none, dir, tree }) => [
    ...each([{}, { filter: everything }, { verbatimSymlinks: true }], (options) => [
      tree,
      none,
      { recursive, ...options },
    ]),
    ...each(['ld', 'lf', 'dangling'], (name) => [`${tree}/${name}`, none]),
    ...each(['ld', 'lf', 'dangling', 'd'], (name) => [`${tree}/${name}`, none, { recursive, dereference: true }]),
    ...each(
      [
        ['f', 'lf'],
        ['ld', 'ls'],
        ['ls', 'ld'],
        ['ld', 'lf'],
        ['ld', 'e'],
        ['d', 'ld'],
        ['dangling', 'lf'],
        ['lf', 'dangling'],
      ],
      ([from, to]) => [`${tree}/${from}`, `${tree}/${to}`, { recursive }],
    ),
    [`${tree}/d`, dir, { recursive }],
    [file, `${none}/`],
  ],
  glob: ({ tree: cwd, none }) => [
    ...each([...PATTERNS, '', ['f', '{f,g}'], [], 1, [1], `${cwd}/d/*`], (pattern) => [pattern, { cwd }]),
    ...each(['**', '*', 'd/f', `${cwd}/d/*`], (pattern) => [pattern, { cwd, withFileTypes: true }]),
    ...each(['**', '**/g', '*/f', '*/l/'], (pattern) => [pattern, { cwd, followSymlinks: true }]),
    ...['**', '*', 'd/*', 'f', '**/g'].flatMap((pattern) =>
      each([['d/s', 'l*'], ['d/**'], ['**/f'], (name: string) => name === 's' || name === 'f'], (exclude) => [
        pattern,
        { cwd, exclude },
      ]),
    ),
    ...each(
      [
        5,
        { cwd: none },
        { cwd: 1 },
        { cwd: new URL(`file://${cwd}`) },
        { cwd, exclude: 1 },
        { cwd, exclude: [1] },
        { cwd, followSymlinks: 1 },
      ],
      (options) => ['*', options],
    ),
  ],
  opendir: ({ file, none, link, tree }) => [
    ...each([1, file, none, link, `${tree}/e`, Buffer.from(link)], (path) => [path]),
    ...each(['hex', 'buffer', 'bad', 5, { bufferSize: 1 }, { recursive }], (options) => [`${tree}/./`, options]),
  ],
  // In the other forms these are uncaught exceptions in Node.
  'opendir (not promise) (not callback)': ({ dir }) => each([0, 'x'], (bufferSize) => [dir, { bufferSize }]),
  mkdtemp: ({ none, file, dir }) => [
    ...each(
      [1, `${none}/tmp-`, `${file}/tmp-`, `${dir}/tmp-`, Buffer.from(`${dir}/tmp-`), new URL(`file://${dir}/tmp-`)],
      (prefix) => [prefix],
    ),
    ...each(['latin1', { encoding: 'buffer' }, 'bad'], (options) => [`${dir}/tmp-`, options]),
  ],
  mkdtempDisposable: ({ none, dir }) => [[1], [`${none}/tmp-`], [`${dir}/tmp-`]],
  statfs: ({ file, none }) => [[1], [none], [`${file}/x`], [file], [file, { bigint: true }]],
  exists: ({ file, none, tree }) =>
    each([file, none, `${file}/`, `${tree}/dangling`, 1, 'a\0', Buffer.from(file)], (path) => [path]),
  unlink: ({ file, dir, link, none }) => each([1, file, dir, link, none, `${link}/`], (path) => [path]),
  lchown: ({ link, none }) => [
    [link, -1, -1],
    [none, -1, -1],
    [link, 'x', 0],
  ],
  lutimes: ({ link, none }) => [
    [link, 1, 2],
    [none, 1, 2],
    [link, 'x', 0],
  ],
  fchmod: ({ fd }) => [
    [fd, '600'],
    [fd, 'x'],
    [NO_DESCRIPTOR, 0],
  ],
  fchown: ({ fd }) => [
    [fd, -1, -1],
    [fd, -2, 0],
    [NO_DESCRIPTOR, 0, 0],
  ],
  fsync: ({ fd }) => [[fd], ['x'], [NO_DESCRIPTOR]],
  ...Object.fromEntries(
    ['readv', 'writev'].map((name) => [
      name,
      ({ fd }: Fixture) => [
        [NO_DESCRIPTOR, [four()]],
        ...each(
          [
            [],
            'x',
            ['x'],
            four(),
            [Buffer.alloc(0)],
            [new Uint16Array([1, 2, 3]).subarray(1), new DataView(new ArrayBuffer(30), 2)],
          ],
          (buffers) => [fd, buffers],
        ),
        ...each([null, 3, 99, -1, 1.5, 'x'], (position) => [fd, [four(), four()], position]),
      ],
    ]),
  ),
};
