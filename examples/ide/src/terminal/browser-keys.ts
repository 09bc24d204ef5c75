import type { Terminal } from '@xterm/xterm';

/** Leaves to the browser the keys that move the focus, copy, paste and reload, which xterm.js would take. */
export function spareBrowserKeys(terminal: Terminal): void {
  let previous = '';
  terminal.attachCustomKeyEventHandler((event) => {
    if (event.type !== 'keydown') return true;
    const followsEscape = previous === 'Escape';
    previous = event.key;
    if (event.key === 'Tab') return !event.shiftKey && !followsEscape;
    if (/^F\d+$/.test(event.key)) return false;
    const letter = event.ctrlKey && !event.altKey ? event.key.toLowerCase() : '';
    if (letter === 'c' && terminal.hasSelection()) {
      // Once it is copied, so that the next Ctrl-C interrupts.
      setTimeout(() => terminal.clearSelection());
      return false;
    }
    return letter !== 'v';
  });
}
