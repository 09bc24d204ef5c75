import type { OfflineApp } from 'cairnfs/offline';
import { button, element } from '../ui/element.ts';
import { explain } from '../ui/words.ts';

function describe({ ready, progress, error }: OfflineApp): string {
  if (ready) return navigator.onLine ? 'Works offline' : 'Working offline';
  if (error) return `Not available offline: ${explain(error)}`;
  return `Installing… ${progress ? `${Math.floor((100 * progress.done) / progress.total)}%` : ''}`;
}

/** Whether the IDE would start with no network, and the offer of a new version. */
export function offlineStatus(app: OfflineApp): HTMLElement[] {
  const label = element('span', { className: 'offline clipped' });
  const update = button('Reload to update', () => app.apply(), 'primary');

  function draw(): void {
    label.title = label.textContent = describe(app);
    label.classList.toggle('ready', app.ready);
    update.hidden = !app.updateReady;
  }

  for (const type of ['progress', 'ready', 'updateready', 'error'] as const) app.addEventListener(type, draw);
  for (const type of ['online', 'offline']) addEventListener(type, draw);
  draw();
  return [label, update];
}
