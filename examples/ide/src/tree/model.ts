/** The rows of the tree. Only folders that are open are read, and read again when they change. */
import { type FileSystemPromises, path as posix } from 'cairnfs';
import { affects, type Changes } from '../project/changes.ts';
import { ifMissing } from '../project/missing.ts';
import { isGits } from '../project/paths.ts';

export interface Row {
  path: string;
  name: string;
  kind: 'folder' | 'file' | 'link';
  /** From 1, as are `position` and ARIA's. */
  level: number;
  position: number;
  siblings: number;
}

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export class TreeModel {
  rows: Row[] = [];
  readonly expanded = new Set<string>();
  readonly #listings = new Map<string, Promise<Row[]>>();
  readonly #fs: FileSystemPromises;
  readonly #root: string;

  constructor(fs: FileSystemPromises, root: string) {
    this.#fs = fs;
    this.#root = root;
  }

  forget(changes: Changes): void {
    for (const path of changes) this.#listings.delete(posix.dirname(path));
    for (const folder of this.#listings.keys()) if (affects(changes, folder)) this.#listings.delete(folder);
  }

  /** Opens the folders above `path`. */
  expandTo(path: string): void {
    for (let at = posix.dirname(path); at.length > this.#root.length; at = posix.dirname(at)) this.expanded.add(at);
  }

  async update(): Promise<void> {
    this.rows = await this.#flatten(this.#root, 1);
  }

  async #flatten(folder: string, level: number): Promise<Row[]> {
    const listing = this.#listings.get(folder) ?? this.#list(folder, level);
    this.#listings.set(folder, listing);
    const rows: Row[] = [];
    for (const row of await listing) {
      rows.push(row);
      if (row.kind !== 'folder' || !this.expanded.has(row.path)) continue;
      for (const below of await this.#flatten(row.path, level + 1)) rows.push(below);
    }
    return rows;
  }

  async #list(folder: string, level: number): Promise<Row[]> {
    const found = await this.#fs.readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      this.#listings.delete(folder);
      return ifMissing(error) ?? [];
    });
    return found
      .filter(({ name }) => !isGits(`/${name}`))
      .sort((a, b) => Number(b.isDirectory()) - Number(a.isDirectory()) || byName(a.name, b.name))
      .map((entry, at, { length }) => ({
        path: `${folder}/${entry.name}`,
        name: entry.name,
        kind: entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file',
        level,
        position: at + 1,
        siblings: length,
      }));
  }
}
