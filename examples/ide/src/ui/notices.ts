/** Messages in the corner of the window. */
import { button, byId, element } from './element.ts';
import { iconButton } from './icons.ts';
import './notices.css';
import { explain, visible } from './words.ts';

const SHOWN_MS = 5000;

function show(role: 'alert' | 'status', text: string): HTMLElement {
  const notices = byId('notices');
  for (const earlier of notices.querySelectorAll('.message')) if (earlier.textContent === text) earlier.remove();
  const dismiss = iconButton('close', 'Dismiss', () => notice.remove());
  const notice = element('div', { role, className: 'notice message' }, element('p', {}, text), dismiss);
  return notices.appendChild(notice);
}

/** A failure stays until it is dismissed. */
export function report(doing: string, error: unknown): void {
  show('alert', visible(`${doing}: ${explain(error)}`));
}

export function announce(text: string): void {
  const notice = show('status', visible(text));
  setTimeout(() => notice.remove(), SHOWN_MS);
}

export interface Watched {
  signal: AbortSignal;
  onProgress(progress: { done: number; total: number }): void;
}

/** Shows a bar and a Cancel button while `work` runs. It starts at once, and gives nothing if it is cancelled. */
export async function withProgress<T>(label: string, work: (watched: Watched) => Promise<T>): Promise<T | undefined> {
  const controller = new AbortController();
  const { signal } = controller;
  const bar = element('progress', { ariaLabel: label });
  const cancel = button('Cancel', () => controller.abort());
  const notice = element('div', { className: 'notice' }, element('p', {}, visible(label), bar), cancel);
  byId('notices').append(notice);
  try {
    return await work({ signal, onProgress: ({ done, total }) => void (bar.value = total > 0 ? done / total : 0) });
  } catch (error) {
    if (!signal.aborted) throw error;
    announce('Cancelled. Nothing was changed.');
    return undefined;
  } finally {
    notice.remove();
  }
}
