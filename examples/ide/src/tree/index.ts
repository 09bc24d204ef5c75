import { path as posix } from 'cairnfs';
import type { Documents } from '../editor/documents.ts';
import type { OnChange } from '../project/changes.ts';
import { pickFiles } from '../transfer/index.ts';
import { element } from '../ui/element.ts';
import { iconButton } from '../ui/icons.ts';
import { type MenuItem, openMenu } from '../ui/menu.ts';
import type { Panel, Workbench } from '../workbench.ts';
import { TreeCommands } from './commands.ts';
import { handleDragging } from './dragging.ts';
import { handleKeys } from './keys.ts';
import { TreeModel } from './model.ts';
import './tree.css';
import { TreeView } from './view.ts';

export function mountTree(panel: HTMLElement, workbench: Workbench, documents: Documents, onChange: OnChange): Panel {
  const model = new TreeModel(workbench.volume.fs.promises, workbench.root);
  const view = new TreeView(model, (error) => workbench.report('Could not list the files', error));
  const commands = new TreeCommands(workbench, documents, view);

  function showMenu(x: number, y: number): void {
    const row = view.current;
    const items: MenuItem[] = [
      { label: 'New file…', run: () => commands.create('file') },
      { label: 'New folder…', run: () => commands.create('folder') },
      { label: 'Add files…', run: () => pickFiles(workbench, commands.folderOf(row)) },
    ];
    if (row) {
      items.push(
        { label: 'Rename…', keys: 'F2', run: () => commands.rename(row) },
        { label: 'Move…', keys: 'Shift F2', run: () => commands.askWhereToMove(row) },
        { label: 'Delete…', keys: 'Del', run: () => commands.remove(row) },
      );
    }
    openMenu(items, x, y);
  }

  function showMenuBelow(anchor: Element): void {
    const { left, bottom } = anchor.getBoundingClientRect();
    showMenu(left, bottom);
  }

  const more = iconButton('more', 'More actions', () => showMenuBelow(more));
  more.ariaHasPopup = 'menu';
  const toolbar = element(
    'div',
    { className: 'tree-bar' },
    element('h2', {}, posix.basename(workbench.root)),
    iconButton('newFile', 'New file', () => commands.create('file')),
    iconButton('newFolder', 'New folder', () => commands.create('folder')),
    more,
  );
  panel.append(toolbar, view.element, element('p', { className: 'hint' }, 'Drop files or a folder here.'));

  view.element.onclick = (event) => {
    const row = view.rowAt(event);
    view.select(row?.path);
    if (row) commands.activate(row);
  };
  view.element.oncontextmenu = (event) => {
    event.preventDefault();
    const isByKey = event.button !== 2 && event.target === view.element;
    if (isByKey) return showMenuBelow((view.current && view.elementOf(view.current.path)) ?? more);
    view.select(view.rowAt(event)?.path);
    showMenu(event.clientX, event.clientY);
  };
  handleKeys(view, commands);
  handleDragging(view, commands, workbench);

  let followed: string | undefined;
  documents.addEventListener('change', () => {
    const path = documents.active?.path;
    if (path !== undefined && path !== followed) void view.reveal(path);
    followed = path;
  });
  onChange((changes) => {
    model.forget(changes);
    return view.refresh();
  });
  return { shown: () => void view.refresh() };
}
