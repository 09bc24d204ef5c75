/** Moving a row by dragging it, and taking in files and folders that are dropped on the window. */
import { path as posix } from 'cairnfs';
import { importDropped } from '../transfer/index.ts';
import type { Workbench } from '../workbench.ts';
import type { TreeCommands } from './commands.ts';
import type { TreeView } from './view.ts';

const PATH_TYPE = 'application/x-cairnfs-path';

export function handleDragging(view: TreeView, commands: TreeCommands, workbench: Workbench): void {
  let marked: HTMLElement | undefined;

  function mark(target?: HTMLElement): void {
    marked?.classList.remove('target');
    (marked = target)?.classList.add('target');
  }

  /** The folder that a drop would go to, if it is one for the tree. */
  function accept(event: DragEvent): string | undefined {
    const types = event.dataTransfer?.types ?? [];
    const isMove = types.includes(PATH_TYPE) && event.composedPath().includes(view.element);
    if (!isMove && !types.includes('Files')) return undefined;
    event.preventDefault();
    // The editor would paste a file's text.
    event.stopPropagation();
    return commands.folderOf(view.rowAt(event));
  }

  function onDragOver(event: DragEvent): void {
    const folder = accept(event);
    mark(folder === undefined ? undefined : (view.elementOf(folder) ?? view.element));
  }

  function onDrop(event: DragEvent): void {
    mark();
    const folder = accept(event);
    if (folder === undefined || !event.dataTransfer) return;
    view.model.expanded.add(folder);
    const from = event.dataTransfer.getData(PATH_TYPE);
    if (from === '') return void importDropped(workbench, event.dataTransfer, folder);
    if (from === folder) return;
    const name = posix.basename(from);
    commands.move(from, `${folder}/${name}`).catch((error) => workbench.report(`Could not move ${name}`, error));
  }

  view.element.ondragstart = (event) => {
    const row = view.rowAt(event);
    if (!row || !event.dataTransfer) return;
    event.dataTransfer.setData(PATH_TYPE, row.path);
    event.dataTransfer.effectAllowed = 'move';
  };
  addEventListener('dragover', onDragOver, { capture: true });
  addEventListener('drop', onDrop, { capture: true });
  addEventListener('dragleave', () => mark());
}
