import { EditorView } from '@codemirror/view';
import { path as posix } from 'cairnfs';
import { confirmAction } from '../ui/dialogs.ts';
import { element } from '../ui/element.ts';
import { recall, remember } from '../ui/settings.ts';
import type { Place, Workbench } from '../workbench.ts';
import { bannerOf } from './banner.ts';
import type { Documents } from './documents.ts';
import './editor.css';
import type { OpenFile } from './open-file.ts';
import { placeholderOf } from './placeholder.ts';
import { tabStrip } from './tab-strip.ts';

/** The tabs of a first visit. Here and in the setting, the active one is named again at the end. */
const FIRST_TABS = ['src/main.ts', 'index.html', 'README.md', 'src/main.ts'];

export interface Editor {
  open(path: string, place?: Place): Promise<void>;
  /** Opens the tabs of the last visit. */
  reopen(): Promise<void>;
}

function select(view: EditorView, { line, column = 0, length = 0 }: Place): void {
  const { from, to } = view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
  const anchor = Math.min(from + column, to);
  const effects = EditorView.scrollIntoView(anchor, { y: 'center' });
  view.dispatch({ selection: { anchor, head: Math.min(anchor + length, to) }, effects });
}

/** Gives a function that fills `container`, unless what it shows depends on the same things as last time. */
function filler(container: HTMLElement): (causes: unknown[], content: () => HTMLElement[]) => void {
  let last: unknown[] | undefined;
  return (causes, content) => {
    if (causes.every((cause, at) => last && cause === last[at])) return;
    last = causes;
    container.replaceChildren(...content());
  };
}

export function mountEditor(pane: HTMLElement, { root }: Workbench, documents: Documents): Editor {
  const { view } = documents;
  const banner = element('div', { className: 'banner', role: 'alert' });
  const code = element('div', { className: 'code' }, view.dom);
  const placeholder = element('div', { className: 'placeholder' });
  const [fillBanner, fillPlaceholder] = [filler(banner), filler(placeholder)];
  let asked = 0;
  pane.append(tabStrip(documents, root, close), banner, code, placeholder);

  async function close(file: OpenFile): Promise<void> {
    await documents.settle();
    const title = `Close ${posix.basename(file.path)}?`;
    if (file.isDirty && !(await confirmAction(title, 'Its unsaved edits will be lost.', 'Discard', 'destructive')))
      return;
    documents.close(file);
  }

  function draw(): void {
    const file = documents.active;
    const { path, conflict, failure, base, state } = file ?? {};
    code.hidden = !state;
    placeholder.hidden = !!state;
    fillBanner([file, path, !conflict, !conflict?.content, failure], () =>
      file ? bannerOf(file, () => close(file)) : [],
    );
    if (!state) fillPlaceholder([path, base], () => placeholderOf(file));
  }

  documents.addEventListener('change', draw);
  addEventListener('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== 's') return;
    event.preventDefault();
    void documents.active?.save();
  });

  return {
    async open(path, place) {
      const turn = ++asked;
      const file = await documents.load(path);
      if (turn !== asked) return;
      documents.activate(file);
      if (!file.state) return;
      if (place) select(view, place);
      view.focus();
    },

    async reopen() {
      const recalled = recall('tabs');
      let last: OpenFile | undefined;
      for (const name of Array.isArray(recalled) ? recalled : FIRST_TABS) {
        last = await documents.load(`${root}/${name}`).catch(() => last);
      }
      documents.activate(documents.active ?? last);
      let kept = '';
      documents.addEventListener('change', () => {
        const names = [...documents.files, documents.active].flatMap((file) => file?.path.slice(root.length + 1) ?? []);
        if (names.join() !== kept) remember('tabs', names);
        kept = names.join();
      });
    },
  };
}
