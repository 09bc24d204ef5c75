import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { Shell } from 'cairnfs/shell';
import type { Workbench } from '../workbench.ts';
import { spareBrowserKeys } from './browser-keys.ts';
import { keysOf, MARK_PASTES } from './keys.ts';
import { Screen } from './screen.ts';
import { Session } from './session.ts';
import { followTheme } from './theme.ts';
import { widths } from './width.ts';

/** Puts xterm.js in an element that is on the screen, with a shell behind it. */
export async function startTerminal(element: HTMLElement, workbench: Workbench): Promise<void> {
  const shell = new Shell(workbench.volume.fs);
  await shell.cd(workbench.root);

  const terminal = new Terminal({
    allowProposedApi: true,
    fontFamily: getComputedStyle(element).getPropertyValue('--mono'),
    fontSize: 13,
    lineHeight: 1.2,
    minimumContrastRatio: 4.5,
    scrollback: 5000,
  });
  terminal.unicode.register(widths);
  terminal.unicode.activeVersion = widths.version;
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  followTheme(terminal, element);
  spareBrowserKeys(terminal);
  terminal.open(element);
  terminal.textarea?.setAttribute('aria-description', 'To leave, press Shift+Tab, or Escape and then Tab.');

  const screen = new Screen(terminal);
  const session = new Session({ workbench, shell, screen }, (isBusy) => (element.ariaBusy = String(isBusy)));
  const resize = (): void => void (element.clientWidth > 0 && element.clientHeight > 0 && fit.fit());
  resize();
  new ResizeObserver(resize).observe(element);
  terminal.onResize(() => session.redraw());
  terminal.onData((data) => session.press(keysOf(data)));

  terminal.write(MARK_PASTES);
  screen.print('Type help. Shift+Tab leaves the terminal.\n', 'muted');
  session.press([]);
}
