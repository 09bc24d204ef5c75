import type { SnapshotInfo } from 'cairnfs';
import type { Documents } from '../editor/documents.ts';
import type { OnChange } from '../project/changes.ts';
import { coalesce } from '../ui/coalesce.ts';
import { confirmAction } from '../ui/dialogs.ts';
import { button, element } from '../ui/element.ts';
import { icon, iconButton } from '../ui/icons.ts';
import { announce } from '../ui/notices.ts';
import { visible } from '../ui/words.ts';
import type { Panel, Workbench } from '../workbench.ts';
import { listDifferences } from './differences.ts';
import './history.css';
import { deleteSnapshot, keepUndo, onSnapshots, takeSnapshot } from './snapshots.ts';

const WHEN = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', hour: 'numeric', minute: 'numeric' });

export function mountHistory(
  panel: HTMLElement,
  workbench: Workbench,
  documents: Documents,
  onChange: OnChange,
): Panel {
  const { volume, report } = workbench;
  const input = element('input', { placeholder: 'Name (optional)', ariaLabel: 'Name of the snapshot' });
  const take = element('button', { className: 'primary', ariaLabel: 'Take snapshot' }, 'Snapshot');
  const form = element('form', { className: 'field' }, input, take);
  const list = element('div', { className: 'snapshots' });
  panel.append(form, list);
  /** The snapshot whose changes are shown. */
  let opened: string | undefined;
  let drawn = '';

  async function restore(name: string): Promise<void> {
    const text = 'Every file goes back to what it was then. A snapshot is taken first, so you can undo this.';
    if (!(await confirmAction(`Restore ${name}?`, text, 'Restore'))) return;
    await documents.settle();
    await keepUndo(volume, 'Before a restore');
    await volume.restore(name);
    announce(`Restored ${name}.`);
  }

  async function remove(name: string): Promise<void> {
    const text = 'Your files stay as they are, but you can no longer go back to it.';
    if (await confirmAction(`Delete ${name}?`, text, 'Delete', 'destructive')) await deleteSnapshot(volume, name);
  }

  async function entryOf({ name, createdAt }: SnapshotInfo): Promise<HTMLElement> {
    const isOpen = name === opened;
    const onclick = (): void => {
      opened = isOpen ? undefined : name;
      void refresh();
    };
    const label = element('span', { className: 'clipped', title: visible(name) }, visible(name));
    const time = element('time', {}, WHEN.format(createdAt));
    const head = element(
      'button',
      { className: 'head', ariaExpanded: String(isOpen), onclick },
      icon('chevron'),
      label,
      time,
    );
    const entry = element('div', { role: 'group', ariaLabel: name }, head);
    if (!isOpen) return entry;
    const actions = element(
      'footer',
      {},
      button('Restore', () => restore(name).catch((error) => report(`Could not restore ${name}`, error))),
      iconButton('trash', 'Delete snapshot', () =>
        remove(name).catch((error) => report(`Could not delete ${name}`, error)),
      ),
    );
    entry.append(...(await listDifferences(workbench, name)), actions);
    return entry;
  }

  async function draw(): Promise<void> {
    if (panel.hidden) return;
    const entries = await Promise.all((await volume.snapshots()).reverse().map(entryOf));
    const hint = 'A snapshot keeps the whole project as it is now. It copies nothing, so it is instant at any size.';
    if (entries.length === 0) entries.push(element('p', { className: 'hint' }, hint));
    const wanted = entries.map((entry) => entry.outerHTML).join();
    if (wanted === drawn) return;
    drawn = wanted;
    const focused = list.querySelector(':focus')?.closest('[role=group]')?.ariaLabel;
    list.replaceChildren(...entries);
    if (focused) (entries.find((entry) => entry.ariaLabel === focused)?.querySelector('button') ?? input).focus();
  }
  const refresh = coalesce(() => draw().catch((error) => report('Could not read the history', error)));

  async function snapshot(name: string): Promise<void> {
    await documents.settle();
    if (name !== '') await takeSnapshot(volume, name);
    opened = name || (await keepUndo(volume, 'Snapshot'));
    input.value = '';
    await refresh();
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    snapshot(input.value.trim()).catch((error) => report('Could not take the snapshot', error));
  };
  onSnapshots(refresh);
  onChange(refresh);
  return { shown: () => void refresh() };
}
