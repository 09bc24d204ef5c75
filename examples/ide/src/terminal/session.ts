/** Takes keys in order: edits the line, and runs it. What is typed while a command runs waits its turn. */

import { printColumns } from './columns.ts';
import { wordsAfter } from './commands/index.ts';
import { complete } from './complete.ts';
import type { Key } from './keys.ts';
import { Line } from './line.ts';
import { parse } from './parse.ts';
import { placeOf, run, type Surroundings } from './run.ts';
import { visibleName } from './visible.ts';

const MOST_CHOICES = 200;

export class Session {
  readonly #around: Surroundings;
  readonly #onBusy: (isBusy: boolean) => void;
  readonly #line = new Line();
  readonly #waiting: Key[] = [];
  /** The earlier lines of a command that is not complete. */
  #unfinished = '';
  #running: AbortController | undefined;
  #isBusy = false;

  constructor(around: Surroundings, onBusy: (isBusy: boolean) => void) {
    this.#around = around;
    this.#onBusy = onBusy;
  }

  press(keys: Key[]): void {
    for (const key of keys) {
      if (key === 'interrupt' && this.#running) {
        this.#waiting.length = 0;
        this.#running.abort();
      } else this.#waiting.push(key);
    }
    if (!this.#isBusy) void this.#work();
  }

  /** Draws the line again, as after a change of size. */
  redraw(): void {
    if (!this.#isBusy) this.#around.screen.edit(this.#prompt(), this.#line.before, this.#line.after);
  }

  #prompt(): string {
    if (this.#unfinished) return '> ';
    const { cwd, home } = placeOf(this.#around);
    return `${`${cwd}/`.startsWith(`${home}/`) ? `~${cwd.slice(home.length)}` : cwd} $ `;
  }

  async #work(): Promise<void> {
    const { screen } = this.#around;
    this.#onBusy((this.#isBusy = true));
    for (let key = this.#waiting.shift(); key; key = this.#waiting.shift()) {
      if (key === 'enter') await this.#enter();
      else if (key === 'tab') await this.#complete();
      else if (key === 'clear') screen.clear();
      else if (key === 'interrupt') {
        screen.leave(this.#prompt(), `${this.#line.take()}^C`);
        this.#unfinished = '';
      } else this.#line.edit(key);
    }
    this.#isBusy = false;
    this.redraw();
    await screen.drained();
    this.#onBusy(this.#isBusy);
  }

  async #enter(): Promise<void> {
    const { screen } = this.#around;
    screen.leave(this.#prompt(), this.#line.text);
    const text = this.#unfinished + this.#line.take();
    this.#unfinished = '';
    const { signal } = (this.#running = new AbortController());
    try {
      const steps = parse(text);
      if (steps) await run(steps, this.#around, signal);
      else this.#unfinished = `${text}\n`;
    } catch (error) {
      screen.print(`sh: ${error instanceof Error ? error.message : String(error)}\n`, 'red');
    }
    this.#running = undefined;
    if (signal.aborted) screen.print('^C\n');
    if (!this.#unfinished) this.#line.remember(text);
  }

  async #complete(): Promise<void> {
    const { screen } = this.#around;
    const { before, choices } = await complete(this.#line.before, placeOf(this.#around), wordsAfter);
    this.#line.before = before;
    if (choices.length === 0) return;
    screen.leave(this.#prompt(), this.#line.text);
    const cells = choices.slice(0, MOST_CHOICES).map((name) => ({ text: visibleName(name) }));
    printColumns(cells, screen);
    if (choices.length > cells.length) screen.print(`and ${choices.length - cells.length} more\n`, 'muted');
  }
}
