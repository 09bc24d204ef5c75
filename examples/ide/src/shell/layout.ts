/** The four panes. A narrow window shows one at a time. */
import { button, byId } from '../ui/element.ts';
import { TabbedPanels } from '../ui/tabs.ts';
import { addSplitter } from './splitter.ts';

const PANES = { side: 'Project', editor: 'Editor', tools: 'Tools', preview: 'Preview' };
type Pane = keyof typeof PANES;
const ORDER = Object.keys(PANES) as Pane[];

/** Where the keyboard goes in a pane: to the first of these that is in view. */
const ENTRIES = ['[role=tree], .cm-content, textarea, input', '[role=tabpanel] button', 'button, a'];

export interface Layout {
  side: TabbedPanels;
  tools: TabbedPanels;
  show(pane: Pane): void;
}

function focusIn(pane: HTMLElement): void {
  const candidates = ENTRIES.flatMap((selector) => [...pane.querySelectorAll<HTMLElement>(selector)]);
  candidates.find((each) => each.getClientRects().length > 0)?.focus();
}

export function mountLayout(): Layout {
  const tabbed = { side: new TabbedPanels(byId('side')), tools: new TabbedPanels(byId('tools')) };
  const switches = ORDER.map((pane) => button(PANES[pane], () => show(pane), 'quiet'));
  byId('views').append(...switches);
  addSplitter(byId('side'), 'right');
  addSplitter(byId('tools'), 'top');
  addSplitter(byId('preview'), 'left');

  function show(pane: Pane, tab?: string): void {
    document.body.dataset.view = pane;
    switches.forEach((each, at) => (each.ariaPressed = String(ORDER[at] === pane)));
    if (pane === 'side' || pane === 'tools') tabbed[pane].select(tab);
  }

  function destination({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): [Pane, string?] | undefined {
    if (key === 'F6') {
      const at = ORDER.findIndex((pane) => byId(pane).contains(document.activeElement));
      return [ORDER.at((at + (shiftKey ? -1 : 1)) % ORDER.length)!];
    }
    if (altKey || !(ctrlKey || metaKey)) return undefined;
    if (ctrlKey && code === 'Backquote') return ['tools', 'Terminal'];
    const tab = shiftKey && { e: 'Files', f: 'Search', h: 'History' }[key.toLowerCase()];
    return tab ? ['side', tab] : undefined;
  }

  function onKey(event: KeyboardEvent): void {
    const found = destination(event);
    if (!found) return;
    event.preventDefault();
    event.stopPropagation();
    show(...found);
    focusIn(byId(found[0]));
  }

  // Ahead of the editor and the terminal, which would take these keys.
  addEventListener('keydown', onKey, { capture: true });
  show('editor');
  return { ...tabbed, show };
}
