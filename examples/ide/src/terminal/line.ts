/** The line being typed, and those typed before it. */

import type { Key } from './keys.ts';

const HISTORY_LINES = 500;
const graphemes = new Intl.Segmenter();

const lastOf = (text: string): string => graphemes.segment(text).containing(text.length - 1)?.segment ?? '';
const firstOf = (text: string): string => graphemes.segment(text).containing(0)?.segment ?? '';
const lastWordOf = (text: string): string => text.slice(text.trimEnd().lastIndexOf(' ') + 1);

export class Line {
  /** The text on each side of the cursor. */
  before = '';
  after = '';
  readonly #history: string[] = [];
  /** How far back in the history the line is from, and what had been typed before going there. */
  #back = 0;
  #draft = '';

  get text(): string {
    return this.before + this.after;
  }

  /** Gives the text and starts a new line. */
  take(): string {
    const { text } = this;
    this.before = this.after = '';
    this.#back = 0;
    return text;
  }

  remember(text: string): void {
    if (text.trim() !== '' && text !== this.#history.at(-1)) this.#history.push(text);
    if (this.#history.length > HISTORY_LINES) this.#history.shift();
  }

  edit(key: Key): void {
    const { before, after } = this;
    if (typeof key === 'object') this.before += key.text;
    else if (key === 'left') this.#moveBy(-lastOf(before).length);
    else if (key === 'right') this.#moveBy(firstOf(after).length);
    else if (key === 'wordLeft') this.#moveBy(-lastWordOf(before).length);
    else if (key === 'wordRight') this.#moveBy(/^ *[^ ]*/.exec(after)![0].length);
    else if (key === 'home') this.#moveBy(-before.length);
    else if (key === 'end') this.#moveBy(after.length);
    else if (key === 'backspace') this.before = before.slice(0, before.length - lastOf(before).length);
    else if (key === 'delete') this.after = after.slice(firstOf(after).length);
    else if (key === 'deleteWord') this.before = before.slice(0, before.length - lastWordOf(before).length);
    else if (key === 'deleteToStart') this.before = '';
    else if (key === 'deleteToEnd') this.after = '';
    else if (key === 'up') this.#recall(this.#back + 1);
    else if (key === 'down') this.#recall(this.#back - 1);
  }

  #moveBy(units: number): void {
    const [text, at] = [this.text, this.before.length + units];
    [this.before, this.after] = [text.slice(0, at), text.slice(at)];
  }

  #recall(back: number): void {
    if (back < 0 || back > this.#history.length) return;
    if (this.#back === 0) this.#draft = this.text;
    this.#back = back;
    [this.before, this.after] = [back === 0 ? this.#draft : this.#history.at(-back)!, ''];
  }
}
