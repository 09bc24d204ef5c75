/** The keys of an ARIA tree, and those of its commands. */
import { path as posix } from 'cairnfs';
import type { TreeCommands } from './commands.ts';
import type { TreeView } from './view.ts';

/** Letters that are typed closer together than this spell one name. */
const TYPING_MS = 700;

export function handleKeys(view: TreeView, commands: TreeCommands): void {
  let typed = '';
  let typedAt = 0;

  function findTyped({ key, timeStamp }: KeyboardEvent): void {
    typed = (timeStamp - typedAt < TYPING_MS ? typed : '') + key.toLowerCase();
    typedAt = timeStamp;
    const { rows } = view.model;
    const from = view.at + (typed.length === 1 ? 1 : 0);
    const matches = (at: number): boolean => rows[at]!.name.toLowerCase().startsWith(typed);
    const below = rows.findIndex((_, at) => at >= from && matches(at));
    const found = below >= 0 ? below : rows.findIndex((_, at) => matches(at));
    if (found >= 0) view.goTo(found);
  }

  function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
    const { at, current: row, model, pageRows } = view;
    if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
    const moves = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + pageRows, PageUp: at - pageRows };
    const to = ({ ...moves, Home: 0, End: Infinity } as Record<string, number>)[event.key];
    if (to !== undefined) return () => view.goTo(to);
    if (/^\S$/u.test(event.key)) return () => findTyped(event);
    if (!row) return undefined;

    const isOpen = row.kind === 'folder' && model.expanded.has(row.path);
    const hasChild = (model.rows[at + 1]?.level ?? 0) > row.level;
    return {
      ArrowRight: () => (hasChild ? view.goTo(at + 1) : row.kind === 'folder' && !isOpen && view.toggle(row)),
      ArrowLeft: () => (isOpen ? view.toggle(row) : row.level > 1 && view.select(posix.dirname(row.path))),
      Enter: () => commands.activate(row),
      ' ': () => commands.activate(row),
      F2: () => (event.shiftKey ? commands.askWhereToMove(row) : commands.rename(row)),
      Delete: () => commands.remove(row),
      Backspace: () => commands.remove(row),
      Escape: () => view.select(undefined),
    }[event.key];
  }

  view.element.onkeydown = (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  };
}
