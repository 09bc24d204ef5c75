import { onSnapshots } from '../history/snapshots.ts';
import type { OnChange } from '../project/changes.ts';
import { coalesce } from '../ui/coalesce.ts';
import { element } from '../ui/element.ts';
import { announce } from '../ui/notices.ts';
import { formatBytes } from '../ui/words.ts';
import type { Workbench } from '../workbench.ts';

const REST_MS = 1000;
/** Space is also freed in the background, and taken by the rest of the origin. */
const RECHECK_MS = 10_000;

/** How full the origin's quota is. Pressing it asks the browser never to evict the project. */
export function storageMeter({ volume, report }: Workbench, onChange: OnChange): HTMLElement {
  const meter = element('meter', { ariaLabel: 'Storage in use', high: 0.9, optimum: 0 });
  const label = element('span');

  const refresh = coalesce(async () => {
    // A volume that fails is reported where it is used.
    const usage = await volume.usage().catch(() => undefined);
    if (!usage) return;
    const { bytes, quota, free } = usage;
    meter.value = quota > 0 ? 1 - free / quota : 0;
    label.textContent = `${formatBytes(bytes)} in files · ${formatBytes(free)} free`;
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  });

  async function persist(): Promise<void> {
    const refused = 'The browser may still evict the project when the disk is full. Export a zip to keep a copy.';
    announce((await volume.persist()) ? 'The browser will keep the project until you clear it.' : refused);
  }

  onChange(refresh);
  onSnapshots(refresh);
  setInterval(() => document.hidden || refresh(), RECHECK_MS);
  void refresh();
  const onclick = () => persist().catch((error) => report('Could not ask the browser', error));
  return element('button', { className: 'quiet', title: 'Ask the browser to keep the project', onclick }, meter, label);
}
