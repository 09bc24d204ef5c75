import type { Panel, Workbench } from '../workbench.ts';
import './terminal.css';

/** The terminal. xterm.js measures its font when it starts, so it is loaded when the panel first has a size. */
export function mountTerminal(container: HTMLElement, workbench: Workbench): Panel {
  const element = container.appendChild(document.createElement('div'));
  element.className = 'terminal-panel';
  element.ariaBusy = 'true';
  const observer = new ResizeObserver(() => {
    if (element.clientWidth === 0) return;
    observer.disconnect();
    import('./start.ts')
      .then(({ startTerminal }) => startTerminal(element, workbench))
      .catch((error: unknown) => workbench.report('Could not start the terminal', error));
  });
  observer.observe(element);
  return {};
}
