import type { Terminal } from '@xterm/xterm';

/** xterm.js takes colours as values and not as CSS, so they are read again whenever the page's theme changes. */
export function followTheme(terminal: Terminal, element: HTMLElement): void {
  const apply = (): void => {
    const style = getComputedStyle(element);
    const colour = (name: string): string => style.getPropertyValue(name).trim();
    terminal.options.theme = {
      background: colour('--bg'),
      foreground: colour('--text'),
      cursor: colour('--accent'),
      cursorAccent: colour('--bg'),
      selectionBackground: colour('--accent'),
      selectionForeground: colour('--on-accent'),
      red: colour('--danger'),
      green: colour('--ok'),
      yellow: colour('--number'),
      blue: colour('--name'),
      cyan: colour('--type'),
      brightBlack: colour('--muted'),
    };
  };
  apply();
  new MutationObserver(apply).observe(document.documentElement, { attributeFilter: ['data-theme'] });
}
