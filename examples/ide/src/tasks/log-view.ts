import { visibleText } from '../terminal/visible.ts';
import type { Log } from './log.ts';
import type { Entry } from './protocol.ts';

function draw({ kind, text }: Entry): HTMLElement {
  return Object.assign(document.createElement('span'), { className: kind, textContent: visibleText(text) });
}

/** Shows a log, adding only what is new. It follows the end unless the user has scrolled away from that. */
export function createLogView(view: HTMLElement) {
  const heading = view.appendChild(draw({ kind: 'note', text: '' }));
  const body = view.appendChild(document.createElement('span'));
  let shown: Log | undefined;
  /** How many of its entries have been drawn, counting the dropped ones. */
  let count = 0;
  return (log: Log | undefined): void => {
    const follows = log !== shown || view.scrollHeight - view.scrollTop - view.clientHeight < 24;
    if (log !== shown) {
      [shown, count] = [log, 0];
      body.replaceChildren();
    }
    const { entries = [], dropped = 0 } = log ?? {};
    body.append(...entries.slice(Math.max(0, count - dropped)).map(draw));
    count = dropped + entries.length;
    for (let extra = body.childElementCount - entries.length; extra > 0; extra--) body.firstChild?.remove();
    const empty = log && count === 0 ? 'No output yet.' : '';
    heading.textContent = dropped > 0 ? `${dropped} earlier lines are not kept.\n` : empty;
    if (follows) view.scrollTop = view.scrollHeight;
  };
}
