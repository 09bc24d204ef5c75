import type { Entry } from './protocol.ts';

export const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 4000;

/** The last lines that a task wrote. */
export class Log {
  entries: Entry[] = [];
  /** How many came before those. */
  dropped = 0;

  /** Text that is long or has many lines is cut, so that the bound on entries is one on memory too. */
  write(kind: Entry['kind'], text: string): void {
    for (const line of text.match(/[^\n]+\n?|\n/g) ?? []) {
      const more = line.length - MOST_CHARACTERS;
      this.add([{ kind, text: more > 1 ? `${line.slice(0, MOST_CHARACTERS)}… and ${more} more characters\n` : line }]);
    }
  }

  add(entries: Entry[], dropped = 0): void {
    this.entries.push(...entries);
    this.dropped += dropped;
    while (this.entries.length > MOST_ENTRIES) {
      this.entries.shift();
      this.dropped++;
    }
  }
}
