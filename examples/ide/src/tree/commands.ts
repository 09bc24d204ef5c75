/** What can be done to the files of the tree. Nothing here replaces a file. */
import { path as posix } from 'cairnfs';
import type { Documents } from '../editor/documents.ts';
import { ifMissing } from '../project/missing.ts';
import { isWithin } from '../project/paths.ts';
import { ask, confirmAction } from '../ui/dialogs.ts';
import type { Workbench } from '../workbench.ts';
import type { Row } from './model.ts';
import type { TreeView } from './view.ts';

export class TreeCommands {
  readonly #workbench: Workbench;
  readonly #documents: Documents;
  readonly #view: TreeView;

  constructor(workbench: Workbench, documents: Documents, view: TreeView) {
    this.#workbench = workbench;
    this.#documents = documents;
    this.#view = view;
  }

  /** The folder that a row is, or is in. */
  folderOf(row: Row | undefined): string {
    if (!row) return this.#workbench.root;
    return row.kind === 'folder' ? row.path : posix.dirname(row.path);
  }

  activate(row: Row): void {
    if (row.kind === 'folder') this.#view.toggle(row);
    else this.#workbench.open(row.path);
  }

  async create(kind: 'file' | 'folder'): Promise<void> {
    const folder = this.folderOf(this.#view.current);
    let made: string | undefined;
    const submit = async (name: string): Promise<void> => {
      const path = this.#resolve(folder, name);
      await this.#workbench.volume.transaction(async (fs) => {
        await fs.mkdir(posix.dirname(path), { recursive: true });
        await (kind === 'file' ? fs.writeFile(path, '', { flag: 'wx' }) : fs.mkdir(path));
      });
      await this.#show((made = path));
    };
    await ask({ title: `New ${kind} in ${posix.basename(folder)}`, label: 'Name', action: 'Create', submit });
    if (made && kind === 'file') this.#workbench.open(made);
  }

  rename({ path, name }: Row): Promise<unknown> {
    const submit = async (to: string) => this.move(path, this.#resolve(posix.dirname(path), to));
    return ask({ title: `Rename ${name}`, label: 'Name', action: 'Rename', value: name, submit });
  }

  askWhereToMove({ path, name }: Row): Promise<unknown> {
    const { root } = this.#workbench;
    const submit = async (folder: string) => this.move(path, this.#resolve(root, `${folder}/${name}`));
    const value = posix.dirname(path).slice(root.length) || '/';
    return ask({ title: `Move ${name}`, label: 'To the folder (/ is the top)', action: 'Move', value, submit });
  }

  async move(from: string, to: string): Promise<void> {
    if (from === to) return;
    if (isWithin(to, from)) throw new Error('it cannot go inside itself');
    await this.#documents.settle();
    await this.#workbench.volume.transaction(async (fs) => {
      if (await fs.lstat(to).catch(ifMissing)) throw new Error('that name is already taken');
      await fs.mkdir(posix.dirname(to), { recursive: true });
      await fs.rename(from, to);
    });
    if (this.#view.model.expanded.delete(from)) this.#view.model.expanded.add(to);
    await this.#documents.moved(from, to);
    await this.#show(to);
  }

  async remove({ path, name, kind }: Row): Promise<void> {
    const hasEdits = this.#documents.within(path).some((file) => file.isDirty);
    const what = `${kind === 'folder' ? 'Everything in it goes too. ' : ''}${hasEdits ? 'Unsaved edits will be lost. ' : ''}`;
    const text = `${what}Only a snapshot can bring it back.`;
    if (!(await confirmAction(`Delete ${name}?`, text, 'Delete', 'destructive'))) return;
    try {
      await this.#workbench.volume.fs.promises.rm(path, { recursive: true });
      for (const file of this.#documents.within(path)) this.#documents.close(file);
    } catch (error) {
      this.#workbench.report(`Could not delete ${name}`, error);
    }
  }

  #resolve(folder: string, name: string): string {
    const { root } = this.#workbench;
    if (name.trim() === '' || name.includes('\0')) throw new Error('that is not a name');
    const path = posix.resolve(folder, `./${name}`);
    if (path === root || !isWithin(path, root)) throw new Error('that is not inside the project');
    return path;
  }

  /** The watcher may not have told of `path` yet. */
  #show(path: string): Promise<void> {
    this.#view.model.forget(new Set([this.#workbench.root]));
    return this.#view.reveal(path);
  }
}
