import { openVolume, serve } from 'cairnfs';
import { registerOffline } from 'cairnfs/offline';
import { Documents } from './editor/documents.ts';
import { mountEditor } from './editor/index.ts';
import { mountHistory } from './history/index.ts';
import { mountPreview } from './preview/index.ts';
import { watchProject } from './project/changes.ts';
import { createProject } from './project/starter.ts';
import { mountSearch } from './search/index.ts';
import { PREVIEW, TASKS } from './service-worker/prefixes.ts';
import { mountLayout } from './shell/layout.ts';
import { themeButton } from './shell/theme.ts';
import { mountStatus } from './status/index.ts';
import { archiveButtons } from './transfer/index.ts';
import { mountTree } from './tree/index.ts';
import { byId } from './ui/element.ts';
import { report } from './ui/notices.ts';
import type { Workbench } from './workbench.ts';

const ROOT = '/project';

async function start(): Promise<void> {
  byId('examples').hidden = import.meta.env.MODE !== 'site';
  byId('actions').append(themeButton());
  const layout = mountLayout();

  const volume = await openVolume('ide');
  volume.addEventListener('error', ({ error }) => report('Storage failed', error));
  volume.addEventListener('close', ({ error }) => report('The project was closed. Reload the page', error));
  await createProject(volume, ROOT).catch((error) => report('Could not create the starter project', error));

  const scriptURL = `${import.meta.env.BASE_URL}sw.js`;
  const serving = serve(volume, { prefix: PREVIEW, root: ROOT, listing: true, scriptURL });
  const onChange = watchProject(volume, ROOT, report);
  const documents = new Documents(volume, onChange);
  const workbench: Workbench = {
    volume,
    root: ROOT,
    report,
    open(path, place) {
      layout.show('editor');
      editor.open(path, place).catch((error) => report(`Could not open ${path.slice(ROOT.length + 1)}`, error));
    },
  };

  const editor = mountEditor(byId('editor'), workbench, documents);
  layout.side.add('Files', (panel) => mountTree(panel, workbench, documents, onChange));
  layout.side.add('Search', (panel) => mountSearch(panel, workbench, onChange));
  layout.side.add('History', (panel) => mountHistory(panel, workbench, documents, onChange));
  byId('actions').prepend(...archiveButtons(workbench, documents));
  mountPreview(byId('preview'), workbench, serving, onChange);
  mountStatus(byId('status'), workbench, documents, registerOffline({ scriptURL }), onChange);

  // A task's worker needs the service worker, for its script and for blocking calls.
  const [{ mountTerminal }, { mountTasks }] = await Promise.all([
    import('./terminal/index.ts'),
    import('./tasks/index.ts'),
    serve(volume, { prefix: TASKS, root: ROOT, scriptURL }).catch((error) => report('Tasks cannot run', error)),
    editor.reopen(),
  ]);
  layout.tools.add('Terminal', (panel) => mountTerminal(panel, workbench));
  layout.tools.add('Tasks', (panel) => mountTasks(panel, workbench));
}

start()
  .catch((error) => report('The IDE could not start', error))
  .finally(() => (document.body.ariaBusy = 'false'));
