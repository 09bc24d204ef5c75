import type { Colour, Context } from './command.ts';
import { widthOf } from './width.ts';

export interface Cell {
  text: string;
  colour?: Colour | undefined;
}

/** Prints names down the columns, as `ls` does, or one a line where there is no width. */
export function printColumns(cells: Cell[], output: Pick<Context, 'columns' | 'print'>): void {
  const width = cells.reduce((widest, { text }) => Math.max(widest, widthOf(text)), 0) + 2;
  const rows = Math.ceil(cells.length / Math.max(1, Math.floor((output.columns ?? 0) / width)));
  for (let row = 0; row < rows; row++) {
    for (let at = row; at < cells.length; at += rows) {
      const { text, colour } = cells[at]!;
      output.print(text + (at + rows < cells.length ? ' '.repeat(width - widthOf(text)) : '\n'), colour);
    }
  }
}
