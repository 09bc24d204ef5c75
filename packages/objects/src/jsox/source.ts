import { fsError } from '@cairnfs/core';

/** Containers within containers, in a file or a stored value (`E2BIG`). */
export const MAX_NESTING = 1000;
export const TOO_DEEP = `it is nested more than ${MAX_NESTING} deep`;

/** What is wrong in a file, and where. Lines and columns count from 1. */
export interface TextError extends Error {
  code: 'EINVAL' | 'E2BIG';
  path: string;
  line: number;
  column: number;
}

/** The part of a file's text that is in memory, and where in the file it is. */
export class Source {
  readonly path: string;
  text: string;
  /** Whether `text` reaches to the end of the file. */
  isWhole: boolean;
  #start = { line: 1, column: 1 };

  constructor(path: string, wholeText?: string) {
    this.path = path;
    this.text = wholeText ?? '';
    this.isWhole = wholeText !== undefined;
  }

  /** Forgets the text before `offset`, and gives the offset of that place in what is left. */
  dropBefore(offset: number): number {
    // A CR stays, since the LF that makes one line break with it may be still to come.
    const cut = this.text[offset - 1] === '\r' ? offset - 1 : offset;
    this.#start = this.locate(cut);
    this.text = this.text.slice(cut);
    return offset - cut;
  }

  locate(offset: number): { line: number; column: number } {
    let { line } = this.#start;
    let lineStart = 1 - this.#start.column;
    for (const { index, 0: ending } of this.text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
      line++;
      lineStart = index + ending.length;
    }
    return { line, column: offset - lineStart + 1 };
  }

  error(offset: number, complaint: string): TextError {
    const { line, column } = this.locate(offset);
    const error = new SyntaxError(`${this.path}:${line}:${column}: ${complaint}`);
    return Object.assign(error, { code: 'EINVAL' as const, path: this.path, line, column });
  }

  tooDeep(offset: number): TextError {
    const { line, column } = this.locate(offset);
    const error = fsError('E2BIG', { path: this.path, detail: `at line ${line}, column ${column} ${TOO_DEEP}` });
    return Object.assign(error, { code: 'E2BIG' as const, path: this.path, line, column });
  }
}
