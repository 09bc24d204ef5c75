import type { Panel } from '../workbench.ts';
import { element } from './element.ts';

/** Where a key leads from the item `at`, in a ring of `length` items. */
export function stepOf(key: string, at: number, length: number, back = 'ArrowLeft', on = 'ArrowRight') {
  return { [back]: (at + length - 1) % length, [on]: (at + 1) % length, Home: 0, End: length - 1 }[key];
}

/** Panels, of which one is shown, under a row of tabs. */
export class TabbedPanels {
  readonly #container: HTMLElement;
  readonly #list = element('div', { role: 'tablist', className: 'panel-tabs' });
  readonly #entries: { name: string; tab: HTMLElement; body: HTMLElement; panel: Panel }[] = [];

  constructor(container: HTMLElement) {
    this.#container = container;
    container.append(this.#list);
    this.#list.onkeydown = (event) => {
      const at = this.#entries.findIndex(({ tab }) => tab === event.target);
      const next = this.#entries[stepOf(event.key, at, this.#entries.length) ?? -1];
      if (!next) return;
      event.preventDefault();
      this.select(next.name);
      next.tab.focus();
    };
  }

  add(name: string, mount: (body: HTMLElement) => Panel): void {
    const isFirst = this.#entries.length === 0;
    const body = element('div', { role: 'tabpanel', ariaLabel: name, hidden: !isFirst });
    const onclick = (): void => this.select(name);
    const state = { ariaSelected: String(isFirst), tabIndex: isFirst ? 0 : -1 };
    const tab = element('button', { role: 'tab', onclick, ...state }, name);
    this.#list.append(tab);
    this.#container.append(body);
    const focused = document.activeElement;
    const panel = mount(body);
    this.#entries.push({ name, tab, body, panel });
    if (!isFirst) return;
    panel.shown?.();
    // Nobody asked for this panel, so it may not take the keyboard.
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
  }

  /** Shows the panel of that name, or else tells the current one that it is in view again. */
  select(name = this.#entries.find(({ body }) => !body.hidden)?.name): void {
    for (const each of this.#entries) {
      const isChosen = each.name === name;
      each.body.hidden = !isChosen;
      each.tab.ariaSelected = String(isChosen);
      each.tab.tabIndex = isChosen ? 0 : -1;
    }
    this.#entries.find((each) => each.name === name)?.panel.shown?.();
  }
}
