/** The project as a site. While a module of its page does not compile, it stays as it was, under the reason. */
import type { Server } from 'cairnfs';
import type { OnChange } from '../project/changes.ts';
import { ifMissing } from '../project/missing.ts';
import { isGits } from '../project/paths.ts';
import { coalesce } from '../ui/coalesce.ts';
import { button, element } from '../ui/element.ts';
import { icon, iconButton } from '../ui/icons.ts';
import { explain, visible } from '../ui/words.ts';
import type { Workbench } from '../workbench.ts';
import './preview.css';
import { isCompiled, type Problem, PROBLEMS_QUERY } from './problems.ts';

/** A stream of changes reloads the page no more often than this. */
const REST_MS = 150;
/** Nor does it interrupt a load, unless that takes longer than this. */
const PATIENCE_MS = 3000;

/** The frame's window, if it shows a page of the project. */
function pageOf(frame: HTMLIFrameElement, server: Server): Window | undefined {
  return (frame.contentDocument?.URL.startsWith(server.url()) && frame.contentWindow) || undefined;
}

/** The paths below the project of the TypeScript files that a page has asked for. */
function modulesOf(page: Window | undefined, server: Server): string[] {
  const top = server.url();
  const urls = page?.performance.getEntriesByType('resource').map(({ name }) => name.split(/[?#]/)[0]!) ?? [];
  const compiled = new Set(urls.filter((url) => url.startsWith(top) && isCompiled(url)));
  return Array.from(compiled, (url) => decodeURIComponent(url.slice(top.length - 1)));
}

async function problemsOf(path: string, server: Server, { volume, root }: Workbench): Promise<Problem[]> {
  if (!(await volume.fs.promises.stat(root + path).catch(ifMissing))) return [];
  const response = await fetch(server.url(path) + PROBLEMS_QUERY);
  if (response.status >= 500) throw new Error(await response.text());
  return response.ok ? response.json() : [];
}

function describe({ path, text, line, column, lineText }: Problem, workbench: Workbench): HTMLElement {
  const open = (): void => workbench.open(workbench.root + path, { line, column });
  const start = Math.max(0, column - 60);
  const culprit = element('mark', {}, lineText[column] ?? ' ');
  const code = element('pre', {}, lineText.slice(start, column), culprit, lineText.slice(column + 1, column + 60));
  return element('div', {}, button(`${visible(path.slice(1))}, line ${line}`, open), element('p', {}, text), code);
}

export function mountPreview(pane: HTMLElement, workbench: Workbench, serving: Promise<Server>, onChange: OnChange) {
  const frame = element('iframe', { title: 'Preview' });
  const address = element('span', { className: 'address clipped' }, 'Starting…');
  const outside = element('a', { target: '_blank', title: 'Open in a new tab' }, icon('outside'));
  const overlay = element('div', { className: 'problems', role: 'alert', hidden: true });
  const bar = element('div', { className: 'bar' }, address, outside);
  pane.append(bar, element('div', { className: 'stage' }, frame, overlay));

  function show(title: string, details: HTMLElement[]): void {
    overlay.hidden = details.length === 0;
    overlay.replaceChildren(element('h2', {}, title), ...details);
  }
  const fail = (error: unknown): void => show('The preview is not available', [element('p', {}, explain(error))]);

  function run(server: Server): void {
    let modules: string[] = [];
    let onLoad: (() => void) | undefined;

    async function compiles(): Promise<boolean> {
      const problems = (await Promise.all(modules.map((path) => problemsOf(path, server, workbench)))).flat();
      const details = problems.slice(0, 10).map((problem) => describe(problem, workbench));
      show('This does not compile', details);
      return problems.length === 0;
    }

    /** A navigation that fails, as to another site when offline, also ends in `load`. */
    function load(): Promise<void> {
      const page = pageOf(frame, server);
      if (page) page.location.reload();
      else frame.src = server.url();
      return new Promise((resolve) => setTimeout((onLoad = resolve), PATIENCE_MS));
    }

    const refresh = coalesce(async () => {
      if (await compiles().catch(fail)) await load();
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    });

    frame.onload = () => {
      const page = pageOf(frame, server);
      outside.href = page?.location.href ?? server.url();
      address.textContent = page ? outside.pathname : 'Another site';
      modules = modulesOf(page, server);
      void compiles().catch(fail).finally(onLoad);
    };
    const home = (): void => void (frame.src = server.url());
    bar.prepend(iconButton('reload', 'Reload the preview from its first page', home));
    onChange((changes) => [...changes].some((path) => !isGits(path)) && refresh());
    home();
  }

  serving.then(run, fail);
}
