/** Draws the rows that are in sight, and the current one. The focus stays on the tree, which names that row. */
import { path as posix } from 'cairnfs';
import { coalesce } from '../ui/coalesce.ts';
import { element } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { visible } from '../ui/words.ts';
import type { Row, TreeModel } from './model.ts';

const ROW_PX = 24;
const SPARE_ROWS = 8;

export class TreeView {
  readonly element = element('div', { role: 'tree', ariaLabel: 'Files', className: 'tree', tabIndex: 0 });
  readonly model: TreeModel;
  /** Reads what has changed, and draws. */
  readonly refresh: () => Promise<void>;
  readonly #canvas = element('div', { role: 'none' });
  /** A row keeps its element while it is in sight, since a click or a drag ends if that is replaced. */
  readonly #drawn = new Map<string, HTMLElement>();
  readonly #rowOf = new WeakMap<EventTarget, Row>();
  #at = -1;
  #serial = 0;

  constructor(model: TreeModel, onError: (error: unknown) => void) {
    this.model = model;
    this.element.append(this.#canvas);
    this.element.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.refresh = coalesce(async () => {
      await model.update().catch(onError);
      const found = model.rows.findIndex(({ path }) => path === this.current?.path);
      this.#take(found < 0 ? Math.min(this.#at, model.rows.length - 1) : found);
    });
  }

  /** The row that keys and commands act on. */
  current: Row | undefined;

  get at(): number {
    return this.#at;
  }

  get pageRows(): number {
    return Math.floor(this.element.clientHeight / ROW_PX);
  }

  rowAt(event: Event): Row | undefined {
    return event.composedPath().flatMap((target) => this.#rowOf.get(target) ?? [])[0];
  }

  elementOf(path: string): HTMLElement | undefined {
    return this.#drawn.get(`folder${path}`) ?? this.#drawn.get(`file${path}`) ?? this.#drawn.get(`link${path}`);
  }

  goTo(index: number): void {
    const at = Math.max(0, Math.min(index, this.model.rows.length - 1));
    const { scrollTop, clientHeight } = this.element;
    const top = at * ROW_PX;
    if (clientHeight > 0) this.element.scrollTop = Math.max(Math.min(scrollTop, top), top + ROW_PX - clientHeight);
    this.#take(at);
  }

  /** Makes `path` the current row, or none if it has no row. */
  select(path: string | undefined): void {
    const at = this.model.rows.findIndex((row) => row.path === path);
    if (at < 0) this.#take(at);
    else this.goTo(at);
  }

  async reveal(path: string): Promise<void> {
    this.model.expandTo(path);
    await this.refresh();
    this.select(path);
  }

  toggle({ path }: Row): void {
    if (!this.model.expanded.delete(path)) this.model.expanded.add(path);
    void this.refresh();
  }

  #take(at: number): void {
    this.#at = at;
    this.current = this.model.rows[at];
    this.#draw();
  }

  #create({ name, kind, level }: Row): HTMLElement {
    const label = element('span', { className: 'clipped' }, visible(name));
    const item = element('div', { role: 'treeitem', id: `row-${this.#serial++}`, draggable: true });
    item.append(icon('chevron'), icon(kind), label);
    item.title = visible(name);
    item.ariaLevel = String(level);
    item.dataset.type = kind === 'folder' ? kind : posix.extname(name).slice(1);
    item.style.paddingLeft = `${level * 14 - 8}px`;
    return item;
  }

  #draw(): void {
    const { rows, expanded } = this.model;
    this.#canvas.style.height = `${(rows.length + 1) * ROW_PX}px`;
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_PX) - SPARE_ROWS);
    const inSight = Array.from({ length: this.pageRows + 2 * SPARE_ROWS }, (_, offset) => first + offset);
    const wanted = new Map<string, number>();
    for (const at of [...inSight, this.#at].sort((a, b) => a - b)) {
      if (rows[at]) wanted.set(rows[at].kind + rows[at].path, at);
    }
    for (const [key, item] of this.#drawn) if (!wanted.has(key) && this.#drawn.delete(key)) item.remove();

    let next = this.#canvas.firstElementChild;
    for (const [key, at] of wanted) {
      const row = rows[at]!;
      const item = this.#drawn.get(key) ?? this.#create(row);
      this.#drawn.set(key, item);
      this.#rowOf.set(item, row);
      item.style.top = `${at * ROW_PX}px`;
      item.ariaPosInSet = String(row.position);
      item.ariaSetSize = String(row.siblings);
      item.ariaSelected = String(row.path === this.current?.path);
      item.ariaExpanded = row.kind === 'folder' ? String(expanded.has(row.path)) : null;
      if (item === next) next = item.nextElementSibling;
      else this.#canvas.insertBefore(item, next);
    }
    this.element.setAttribute('aria-activedescendant', (this.current && this.elementOf(this.current.path)?.id) ?? '');
  }
}
