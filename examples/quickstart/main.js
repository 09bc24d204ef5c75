import { openVolume, serve } from 'cairnfs';

const editor = document.querySelector('textarea');
const preview = document.querySelector('iframe');

const volume = await openVolume('site');
const fs = volume.fs.promises;
const server = await serve(volume, { prefix: 'preview/' });

const names = await fs.readdir('/');
if (!names.includes('index.html')) await fs.writeFile('/index.html', '<h1>Hello</h1>');
editor.value = await fs.readFile('/index.html', 'utf8');
preview.src = server.url('/index.html');

editor.disabled = false;
editor.oninput = async () => {
  await fs.writeFile('/index.html', editor.value);
  preview.src = server.url('/index.html');
};
