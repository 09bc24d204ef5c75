import type { OnChange } from '../project/changes.ts';
import { element } from '../ui/element.ts';
import { stepOf } from '../ui/tabs.ts';
import { count, visible } from '../ui/words.ts';
import type { Panel, Workbench } from '../workbench.ts';
import { type Match, patternOf, search } from './find.ts';
import './search.css';

const MOST_LINES = 500;
const PAUSE_MS = 200;

function resultOf(path: string, matches: Match[], workbench: Workbench): HTMLElement {
  const name = visible(path.slice(workbench.root.length + 1));
  const lines = matches.map((match) => {
    const { lineText, line, column, length } = match;
    const before = lineText.slice(0, column).trimStart();
    const excerpt = element(
      'span',
      { className: 'clipped' },
      before.length > 12 ? `…${before.slice(-11)}` : before,
      element('mark', {}, lineText.slice(column, column + length)),
      lineText.slice(column + length, column + length + 120),
    );
    return element(
      'button',
      { onclick: () => workbench.open(path, match) },
      element('small', {}, String(line)),
      excerpt,
    );
  });
  return element(
    'div',
    { role: 'group', ariaLabel: name },
    element('h3', { className: 'clipped', title: name }, name),
    ...lines,
  );
}

export function mountSearch(panel: HTMLElement, workbench: Workbench, onChange: OnChange): Panel {
  const input = element('input', { type: 'search', placeholder: 'Search in files', ariaLabel: 'Search in files' });
  const exact = element('button', { className: 'quiet', ariaLabel: 'Match case', title: 'Match case' }, 'Aa');
  const summary = element('p', { className: 'hint', role: 'status' });
  const results = element('div', { className: 'results' });
  panel.append(element('div', { className: 'field' }, input, exact), summary, results);
  let latest = 0;
  let timer: number | undefined;

  async function run(): Promise<void> {
    const turn = ++latest;
    const found: HTMLElement[] = [];
    let [lines, files, tooLarge] = [0, 0, 0];
    const pattern = patternOf(input.value, exact.ariaPressed === 'true');
    const searched = input.value === '' ? [] : search(workbench.volume.fs.promises, workbench.root, pattern);
    for await (const { path, matches, isTooLarge } of searched) {
      if (turn !== latest) return;
      if (++files % 500 === 0) summary.textContent = `Searching… ${count(files, 'file')} so far`;
      if (isTooLarge) tooLarge++;
      if (matches.length > 0) found.push(resultOf(path, matches.slice(0, MOST_LINES - lines), workbench));
      if ((lines += matches.length) > MOST_LINES) break;
    }
    if (turn !== latest) return;
    const total =
      lines > MOST_LINES
        ? `The first ${MOST_LINES} lines`
        : `${count(lines, 'line')} in ${count(found.length, 'file')}`;
    const left = tooLarge > 0 ? ` Not searched: ${count(tooLarge, 'file')} over 8 MB.` : '';
    summary.textContent = input.value && `${lines > 0 ? total : 'No file has that'}.${left}`;
    results.replaceChildren(...found);
  }

  function runSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => run().catch((error) => workbench.report('Could not search', error)), PAUSE_MS);
  }

  input.oninput = runSoon;
  exact.ariaPressed = 'false';
  exact.onclick = () => {
    exact.ariaPressed = String(exact.ariaPressed !== 'true');
    runSoon();
  };
  panel.onkeydown = (event) => {
    if (!event.key.startsWith('Arrow')) return;
    const stops = [input, ...results.querySelectorAll('button')];
    const at = stops.findIndex((stop) => stop === event.target);
    const next = stepOf(event.key, at, stops.length, 'ArrowUp', 'ArrowDown');
    if (next === undefined) return;
    event.preventDefault();
    stops[next]?.focus();
  };
  // New results would take the focus from one that the user is on.
  onChange(() => !panel.hidden && !results.contains(document.activeElement) && runSoon());
  return { shown: runSoon };
}
