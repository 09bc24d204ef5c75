/** All that is written to the terminal. Escape sequences come from this file alone. */

import type { Terminal } from '@xterm/xterm';
import type { Colour } from './command.ts';
import { visibleName, visibleText } from './visible.ts';
import { widthOf } from './width.ts';

const CSI = '\x1b[';
const COLOURS: Record<Colour, number> = { red: 31, green: 32, yellow: 33, blue: 34, cyan: 36, muted: 90 };

const paint = (text: string, colour?: Colour): string => (colour ? `${CSI}${COLOURS[colour]}m${text}${CSI}m` : text);
const up = (rows: number): string => (rows > 0 ? `${CSI}${rows}A` : '');

/** Breaks the line into the rows that the terminal will, and finds the cell of the cursor. */
function layOut(prompt: string, before: string, after: string, columns: number) {
  const rows = [''];
  let column = 0;
  const put = (character: string, colour?: Colour): void => {
    const width = widthOf(character);
    if (column + width > columns) [rows[rows.length], column] = ['', 0];
    rows[rows.length - 1] += paint(character, colour);
    column += width;
  };
  for (const character of visibleName(prompt)) put(character, 'blue');
  for (const character of visibleName(before)) put(character);
  // At the end of the line, the cursor stands on a space.
  const [first = ' ', ...rest] = visibleName(after);
  put(first);
  const cursor = { row: rows.length - 1, column: column - widthOf(first) };
  for (const character of rest) put(character);
  return { rows, cursor };
}

export class Screen {
  readonly #terminal: Terminal;
  /** How far below the first row of the line being edited the cursor is. */
  #cursorRow = 0;
  #isMidLine = false;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  get columns(): number {
    return this.#terminal.cols;
  }

  print(text: string, colour?: Colour): void {
    if (text === '') return;
    this.#isMidLine = !text.endsWith('\n');
    this.#terminal.write(paint(visibleText(text).replaceAll('\n', '\r\n'), colour));
  }

  /** Resolves once what was printed is on the screen. The terminal drops what comes too far ahead of that. */
  drained(): Promise<void> {
    return new Promise((resolve) => this.#terminal.write('', resolve));
  }

  /** Starts a new row, unless the cursor is at the start of one. */
  endLine(): void {
    if (this.#isMidLine) this.print('\n');
  }

  clear(): void {
    this.#terminal.write(`${CSI}H${CSI}2J${CSI}3J`);
    [this.#cursorRow, this.#isMidLine] = [0, false];
  }

  /** Draws the line being edited. The cursor cannot go above the screen, so of a taller line only a part is drawn. */
  edit(prompt: string, before: string, after: string): void {
    this.endLine();
    const { rows, cursor } = layOut(prompt, before, after, this.columns);
    const first = Math.max(0, cursor.row - this.#terminal.rows + 1);
    const drawn = rows.slice(first, first + this.#terminal.rows);
    const erase = this.#erase();
    this.#cursorRow = cursor.row - first;
    this.#terminal.write(
      `${erase}${drawn.join('')}${up(drawn.length - 1 - this.#cursorRow)}${CSI}${cursor.column + 1}G`,
    );
  }

  /** Draws the whole line for the last time, and goes below it. */
  leave(prompt: string, text: string): void {
    this.endLine();
    this.#terminal.write(`${this.#erase()}${paint(visibleName(prompt), 'blue')}${visibleName(text)}\r\n`);
    this.#cursorRow = 0;
  }

  #erase(): string {
    return `${up(this.#cursorRow)}\r${CSI}J`;
  }
}
