import { path as posix } from 'cairnfs';
import { element } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { stepOf } from '../ui/tabs.ts';
import { visible } from '../ui/words.ts';
import type { Documents } from './documents.ts';
import type { OpenFile } from './open-file.ts';

function noteOn({ conflict, failure, isDirty }: OpenFile): string {
  if (failure) return 'not saved';
  if (conflict) return conflict.content ? 'in conflict' : 'deleted';
  return isDirty ? 'unsaved' : '';
}

/** The row of open files. Arrow keys move along it, and Delete closes a tab. */
export function tabStrip(documents: Documents, root: string, close: (file: OpenFile) => unknown): HTMLElement {
  const strip = element('div', { role: 'tablist', ariaLabel: 'Open files', className: 'file-tabs' });
  let drawn = '';

  function tabOf(file: OpenFile): HTMLElement {
    const name = posix.basename(file.path);
    const isActive = file === documents.active;
    const hasNamesake = documents.files.some((other) => other !== file && posix.basename(other.path) === name);
    const label = visible(hasNamesake ? `${posix.basename(posix.dirname(file.path))}/${name}` : name);
    const note = noteOn(file);
    const cross = element('span', { className: 'close', title: 'Close' }, icon('close'));
    const tab = element('div', { role: 'tab', ariaSelected: String(isActive), tabIndex: isActive ? 0 : -1 });
    tab.append(element('span', { className: 'clipped' }, label), cross);
    tab.title = visible(file.path.slice(root.length + 1));
    tab.ariaLabel = note ? `${label}, ${note}` : label;
    tab.dataset.note = note;
    tab.onclick = (event) => {
      if (event.composedPath().includes(cross)) return close(file);
      documents.activate(file);
      return documents.view.focus();
    };
    tab.onauxclick = ({ button }) => void (button === 1 && close(file));
    return tab;
  }

  strip.onkeydown = (event) => {
    const { files, active } = documents;
    if (!active) return;
    const next = stepOf(event.key, files.indexOf(active), files.length);
    if (next !== undefined) documents.activate(files[next]);
    else if (event.key === 'Delete' || event.key === 'Backspace') close(active);
    else return;
    event.preventDefault();
  };

  documents.addEventListener('change', () => {
    const wanted = JSON.stringify(documents.files.map((file) => [file.path, noteOn(file), file === documents.active]));
    if (wanted === drawn) return;
    drawn = wanted;
    const hadFocus = strip.contains(document.activeElement);
    strip.replaceChildren(...documents.files.map(tabOf));
    const current = strip.querySelector<HTMLElement>('[aria-selected=true]');
    current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (hadFocus) current?.focus();
  });
  return strip;
}
