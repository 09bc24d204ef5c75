import { offlineApp } from 'cairnfs/offline';

const app = offlineApp();
const find = (selector) => document.querySelector(selector);
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

function describe({ progress, ready, error }) {
  if (import.meta.hot) return 'Nothing is installed under vite dev. Build the app, and preview it.';
  if (progress) return `Downloading: ${megabytes(progress.done)} of ${megabytes(progress.total)} MB`;
  if (ready) return 'Ready for offline use.';
  return error ? 'Not installed.' : 'Installing…';
}

function show() {
  find('[role=status]').textContent = describe(app);
  find('[role=alert]').textContent = app.error?.message ?? '';
  find('#offer').hidden = !app.updateReady;
  find('progress').hidden = !app.progress;
  if (app.progress) Object.assign(find('progress'), { max: app.progress.total, value: app.progress.done });
}

for (const type of ['progress', 'ready', 'updateready', 'error']) app.addEventListener(type, show);
show();

find('#apply').onclick = () => app.apply();
find('#check').onclick = () => app.update().then(show, show);
find('time').textContent = new Date(BUILT_AT).toLocaleTimeString();
find('audio').src = `${import.meta.env.BASE_URL}chimes.wav`;
