/** The open files, and the one view that shows the active one. It fires `change` when anything about them changes. */
import { EditorState, Text, type Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Volume } from 'cairnfs';
import { affects, type OnChange } from '../project/changes.ts';
import { readContent } from '../project/content.ts';
import { isWithin } from '../project/paths.ts';
import { report } from '../ui/notices.ts';
import { recall, remember } from '../ui/settings.ts';
import { type FileEvents, OpenFile } from './open-file.ts';
import { editing, replacement } from './setup.ts';

const AUTOSAVE_MS = 300;

export class Documents extends EventTarget {
  readonly files: OpenFile[] = [];
  readonly view = new EditorView({ dispatchTransactions: (transactions) => this.#edit(transactions) });
  active: OpenFile | undefined;
  #autosaves = recall('autosave') !== false;
  #timer: number | undefined;
  readonly #volume: Volume;
  readonly #events: FileEvents = {
    replace: (file, text) => this.#replace(file, text),
    changed: () => this.#changed(),
  };

  constructor(volume: Volume, onChange: OnChange) {
    super();
    this.#volume = volume;
    onChange((changes) => {
      for (const file of this.files) if (affects(changes, file.path)) this.#refresh(file);
    });
    document.addEventListener('visibilitychange', () => void this.settle());
    addEventListener('beforeunload', (event) => {
      if (!this.files.some((file) => file.isDirty)) return;
      event.preventDefault();
      void this.settle();
    });
  }

  get autosaves(): boolean {
    return this.#autosaves;
  }

  set autosaves(isOn: boolean) {
    remember('autosave', (this.#autosaves = isOn));
    void this.settle();
  }

  /** Makes now the saves that would soon be made anyway. */
  async settle(): Promise<void> {
    clearTimeout(this.#timer);
    if (!this.#autosaves) return;
    await Promise.all(this.files.filter((file) => file.isDirty && !file.conflict).map((file) => file.save()));
  }

  /** Gives the file a tab, unless it has one. */
  async load(path: string): Promise<OpenFile> {
    const find = () => this.files.find((file) => file.path === path);
    const known = find();
    if (known) return known;
    const content = await readContent(this.#volume.fs.promises, path);
    if (!content) throw new Error('it is not there, or is a link to nothing');
    const file = find() ?? new OpenFile(this.#volume, path, content, this.#events);
    if (!this.files.includes(file)) this.files.push(file);
    this.#changed();
    return file;
  }

  activate(file: OpenFile | undefined): void {
    this.active = file;
    this.#changed();
    // No watcher names a file that was changed through a link.
    if (file) this.#refresh(file);
  }

  /** Drops the tab, and any unsaved text with it. */
  close(file: OpenFile): void {
    const at = this.files.indexOf(file);
    if (at < 0) return;
    this.files.splice(at, 1);
    this.activate(file === this.active ? (this.files[at] ?? this.files.at(-1)) : this.active);
  }

  within(folder: string): OpenFile[] {
    return this.files.filter(({ path }) => isWithin(path, folder));
  }

  /** Has the tabs follow a rename. */
  async moved(from: string, to: string): Promise<void> {
    // Those are of files that have gone, as the rename replaced nothing.
    for (const stale of this.within(to)) if (!stale.isDirty) this.close(stale);
    const following = this.within(from).map((file) => {
      file.path = to + file.path.slice(from.length);
      return file.refresh();
    });
    await Promise.all(following);
    await this.settle();
  }

  #refresh(file: OpenFile): void {
    file.refresh().catch((error) => report(`Could not read ${file.path}`, error));
  }

  #edit(transactions: readonly Transaction[]): void {
    this.view.update(transactions);
    if (!this.active?.state) return;
    this.active.state = this.view.state;
    if (transactions.some(({ docChanged }) => docChanged)) {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => void this.settle(), AUTOSAVE_MS);
    }
    if (transactions.some(({ docChanged, selection }) => docChanged || selection)) this.#changed();
  }

  #replace(file: OpenFile, text: string): Text {
    const doc = Text.of(text.split('\n'));
    if (!file.state) file.state = EditorState.create({ doc, extensions: editing(file.path) });
    else if (file.state === this.view.state) this.view.dispatch(replacement(file.state, text));
    else file.state = file.state.update(replacement(file.state, text)).state;
    return file.state.doc;
  }

  #changed(): void {
    const state = this.active?.state;
    if (state && state !== this.view.state) {
      this.view.setState(state);
      this.view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main, { y: 'center' }) });
    }
    this.dispatchEvent(new Event('change'));
  }
}
