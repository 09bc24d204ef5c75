/**
 * A file that is open in a tab.
 *
 * - `base` is the stored content that the text started from. A save replaces that content and no other.
 * - Stored content replaces the text only while it has no unsaved edits. Otherwise the file is in conflict.
 * - Saves and looks at storage take turns.
 */
import type { EditorState, Text } from '@codemirror/state';
import { path as posix, type Volume } from 'cairnfs';
import { type Content, isSame, readContent } from '../project/content.ts';
import { encode, type Format } from '../project/text.ts';

export interface FileEvents {
  /** Makes the file's state hold `text`, and gives its document. */
  replace(file: OpenFile, text: string): Text;
  changed(): void;
}

export class OpenFile {
  path: string;
  /** None while the file is not text. */
  state: EditorState | undefined;
  format: Format | undefined;
  base: Content | undefined;
  /** What is stored, where that is not `base` and has not been taken over. A file that is gone has no `content`. */
  conflict: { content: Content | undefined } | undefined;
  /** Why the last save failed. */
  failure: unknown;
  #saved: Text | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  readonly #volume: Volume;
  readonly #events: FileEvents;

  constructor(volume: Volume, path: string, content: Content, events: FileEvents) {
    this.#volume = volume;
    this.#events = events;
    this.path = path;
    this.#adopt(content);
  }

  get isDirty(): boolean {
    return this.state !== undefined && this.#saved !== undefined && !this.state.doc.eq(this.#saved);
  }

  /** Follows what is stored. */
  refresh(): Promise<void> {
    return this.inTurn(async () => this.#meet(await readContent(this.#volume.fs.promises, this.path)));
  }

  /** Never rejects: afterwards the text is stored, or there is a `conflict` or a `failure`. */
  save(): Promise<void> {
    return this.inTurn(() => (this.isDirty ? this.#write(this.base) : undefined));
  }

  /** Ends a conflict by saving over the content that the user was told of. Any newer content is a new conflict. */
  keepMine(): Promise<void> {
    const { conflict } = this;
    return this.inTurn(() => conflict && this.#write(conflict.content));
  }

  /** Ends a conflict by dropping the edits. Undo brings them back. */
  takeTheirs(): Promise<void> {
    return this.inTurn(() => this.conflict?.content && this.#adopt(this.conflict.content));
  }

  /** Runs `work` when this file's earlier work is done. */
  inTurn(work: () => Promise<void> | void): Promise<void> {
    const done = this.#turn.then(work).finally(this.#events.changed);
    this.#turn = done.catch(() => {});
    return done;
  }

  async #write(expected: Content | undefined): Promise<void> {
    const { state, format, path } = this;
    if (!state || !format) return;
    try {
      const text = state.doc.toString();
      const bytes = encode({ text, format });
      const other = await this.#volume.transaction(async (fs) => {
        const content = await readContent(fs, path);
        if (!isSame(content, expected)) return { content };
        if (!content) await fs.mkdir(posix.dirname(path), { recursive: true });
        await fs.writeFile(path, bytes);
        return undefined;
      });
      if (other) this.#meet(other.content);
      else this.#settle({ text, format, bytes, size: bytes.length }, state.doc);
    } catch (error) {
      this.failure = error;
    }
  }

  #meet(content: Content | undefined): void {
    const holdsMyText = content && 'text' in content && content.text === this.state?.doc.toString();
    if (isSame(content, this.base)) this.conflict = undefined;
    else if (content && (!this.isDirty || holdsMyText)) this.#adopt(content);
    else this.conflict = { content };
  }

  #adopt(content: Content): void {
    if ('text' in content) {
      this.format = content.format;
      return this.#settle(content, this.#events.replace(this, content.text));
    }
    this.state = this.format = undefined;
    this.#settle(content, undefined);
  }

  #settle(content: Content, saved: Text | undefined): void {
    this.base = content;
    this.#saved = saved;
    this.conflict = this.failure = undefined;
  }
}
