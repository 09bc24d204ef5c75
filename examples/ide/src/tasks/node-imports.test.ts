import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { withNodeImports } from './node-imports.ts';

const run = (code) => runInNewContext(withNodeImports(code), { fs: { a: 1, promises: { a: 2 } }, path: { sep: '/' } });

test.each([
  [`import fs from 'node:fs'; fs.a`, 1],
  [`import * as all from "fs"\nall.a`, 1],
  [`import files, {\n  a as b, // why\n} from 'node:fs/promises';\nfiles.a + b`, 4],
  [`import{sep}from"path";sep`, '/'],
  [`import('node:fs').then((module) => module.default.a)`, 1],
])('%j works, and keeps its lines', async (code, value) => {
  expect(await run(code)).toBe(value);
  expect(withNodeImports(code).split('\n').length).toBe(code.split('\n').length);
});

test('other imports, and those in strings and comments, stay', () => {
  const code = `import a from './fs';\n// import fs from 'fs'\nconst text = \`\nimport fs from 'fs'\`, b = "import('fs')";`;
  expect(withNodeImports(code)).toBe(code);
});

test('a module of Node that is not there is named', () => {
  expect(() => run(`import os from 'node:os'`)).toThrow('A task cannot import node:os');
});
