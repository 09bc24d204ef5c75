import { connect } from './database.js';
import { unlock } from './gate.js';
import { onChoose, showList } from './list.js';

const $ = (id) => document.getElementById(id);
const blank = () => ({ id: crypto.randomUUID(), title: '', body: '', version: 0 });
const typed = () => ({ title: $('title').value, body: $('body').value });

let call;
/** The note in the editor, as it was last stored. One that never was has version 0. */
let note = blank();
let deleted;
let queue = Promise.resolve();
let isRefreshQueued = false;

const isUnsaved = () => $('title').value !== note.title || $('body').value !== note.body;

function show(next) {
  note = next;
  $('title').value = note.title;
  $('body').value = note.body;
}

async function save() {
  while (isUnsaved()) {
    const text = typed();
    const saved = await call('save', { ...note, ...text });
    if (saved.id !== note.id) $('notice').textContent = 'Another tab changed this note, so your text is now a copy.';
    note = { ...text, ...saved };
    $('problem').textContent = '';
    if (!isUnsaved()) $('status').textContent = 'Saved';
  }
}

/** Actions run one at a time, and none runs unless what was typed is stored. */
function act(action) {
  queue = queue
    .then(save)
    .then(action)
    .catch(({ message }) => {
      $('status').textContent = isUnsaved() ? 'Not saved' : '';
      $('problem').textContent = message.startsWith('SQLITE_FULL') ? "The browser's storage is full." : message;
    })
    .finally(() => (isRefreshQueued = false));
}

async function open(next) {
  await save();
  show(next ?? blank());
  for (const id of ['status', 'notice', 'problem']) $(id).textContent = '';
  refresh();
}

function refresh() {
  if (isRefreshQueued) return;
  isRefreshQueued = true;
  act(async () => {
    isRefreshQueued = false;
    const [notes, stored] = await Promise.all([call('list', $('search').value), call('get', note.id)]);
    if (!isUnsaved() && (stored?.version ?? 0) !== note.version) show(stored ?? blank());
    showList(notes, note.id);
    $('empty').textContent = notes.length > 0 ? '' : $('search').value ? 'No note matches.' : 'No notes yet.';
    $('delete').disabled = note.version === 0;
    $('undo').hidden = !deleted;
  });
}

async function openNewest() {
  const [newest] = await call('list', $('search').value);
  await open(newest && (await call('get', newest.id)));
}

function create() {
  $('search').value = '';
  act(async () => {
    await open();
    $('title').focus();
  });
}

async function remove() {
  deleted = await call('remove', note.id);
  await openNewest();
  $('status').textContent = 'Deleted';
  $('undo').hidden = !deleted;
  $('undo').focus();
}

async function undo() {
  if (!deleted) return;
  const restored = { ...deleted, ...(await call('save', deleted)) };
  deleted = undefined;
  await open(restored);
  $('body').focus();
}

function onKey(event) {
  const isTyping = event.target.matches('input, textarea');
  if (event.isComposing) return;
  if (event.altKey && !event.ctrlKey && event.code === 'KeyN') create();
  else if (event.key === '/' ? !isTyping : event.key === 'Escape' && event.target !== $('search')) $('search').focus();
  else if (event.key === 'Enter' && event.target === $('title')) $('body').focus();
  else return;
  event.preventDefault();
}

try {
  call = await connect(refresh);
  await unlock(call);
  await openNewest();
  onChoose((id) => act(async () => open(await call('get', id))));
  document.querySelector('main').addEventListener('input', () => {
    $('status').textContent = isUnsaved() ? 'Saving…' : 'Saved';
    act();
  });
  $('search').addEventListener('input', refresh);
  $('new').addEventListener('click', create);
  $('delete').addEventListener('click', () => act(remove));
  $('undo').addEventListener('click', () => act(undo));
  // The key is only in the worker's memory.
  $('lock').addEventListener('click', () => act(() => location.reload()));
  addEventListener('keydown', onKey);
  addEventListener('beforeunload', (event) => isUnsaved() && event.preventDefault());
  $('app').hidden = false;
  $(note.version === 0 ? 'title' : 'search').focus();
} catch ({ message }) {
  document.body.textContent = `The notes cannot be opened. ${message}`;
}
