import { offlineApp } from 'cairnfs/offline';

const app = offlineApp();

function show() {
  if (!app.ready) return;
  document.querySelector('[role=status]').textContent = app.updateReady
    ? 'A new version is installed: reload to use it.'
    : 'Ready for offline use: stop the web server and reload.';
}

app.addEventListener('ready', show);
app.addEventListener('updateready', show);
show();
