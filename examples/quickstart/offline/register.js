navigator.serviceWorker?.register('shell-sw.js').then(async () => {
  await navigator.serviceWorker.ready;
  document.querySelector('[role=status]').textContent = 'Ready for offline use: stop the web server and reload.';
});
