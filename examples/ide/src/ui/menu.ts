import { element } from './element.ts';
import './menu.css';
import { stepOf } from './tabs.ts';

export interface MenuItem {
  label: string;
  keys?: string;
  run(): unknown;
}

/** Shows a menu at a point of the window. When it closes, the focus is back where it was. */
export function openMenu(items: MenuItem[], x: number, y: number): void {
  const before = document.activeElement;
  const buttons = items.map(({ label, keys, run }) => {
    const onclick = (): void => {
      close();
      run();
    };
    const hint = element('kbd', { ariaHidden: 'true' }, keys);
    return element('button', { role: 'menuitem', tabIndex: -1, onclick }, label, hint);
  });
  const menu = element('div', { role: 'menu', className: 'menu' }, ...buttons);

  function close(): void {
    if (before instanceof HTMLElement) before.focus();
  }
  menu.addEventListener('focusout', ({ relatedTarget }) => {
    if (!buttons.some((each) => each === relatedTarget)) queueMicrotask(() => menu.remove());
  });
  // Safari does not focus a button that is pressed, which would close the menu before the click.
  menu.onmousedown = (event) => event.preventDefault();
  menu.onkeydown = (event) => {
    const at = buttons.findIndex((each) => each === event.target);
    const next = stepOf(event.key, at, buttons.length, 'ArrowUp', 'ArrowDown');
    if (next !== undefined) buttons[next]?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  };

  document.body.append(menu);
  menu.style.left = `${Math.max(0, Math.min(x, innerWidth - menu.offsetWidth - 4))}px`;
  menu.style.top = `${Math.max(0, Math.min(y, innerHeight - menu.offsetHeight - 4))}px`;
  buttons[0]?.focus();
}
