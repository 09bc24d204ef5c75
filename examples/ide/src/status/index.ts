import type { OfflineApp } from 'cairnfs/offline';
import type { Documents } from '../editor/documents.ts';
import type { OnChange } from '../project/changes.ts';
import { describeFormat } from '../project/text.ts';
import { element } from '../ui/element.ts';
import type { Workbench } from '../workbench.ts';
import { offlineStatus } from './offline.ts';
import './status.css';
import { storageMeter } from './storage.ts';

export function mountStatus(
  bar: HTMLElement,
  workbench: Workbench,
  documents: Documents,
  app: OfflineApp,
  onChange: OnChange,
): void {
  const about = element('span', { className: 'about clipped' });
  const autosave = element('input', { type: 'checkbox', checked: documents.autosaves });
  autosave.onchange = () => void (documents.autosaves = autosave.checked);
  bar.append(
    ...offlineStatus(app),
    storageMeter(workbench, onChange),
    about,
    element('label', {}, autosave, 'Autosave'),
  );

  documents.addEventListener('change', () => {
    const { state, format } = documents.active ?? {};
    if (!state || !format) return about.replaceChildren();
    const { head } = state.selection.main;
    const { number, from } = state.doc.lineAt(head);
    about.textContent = `Line ${number}, column ${head - from + 1} · ${describeFormat(format)}`;
  });
}
