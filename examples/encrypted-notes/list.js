// The list of notes. Their text only ever goes into `textContent`.
const list = document.getElementById('list');
const template = document.getElementById('row').content.firstElementChild;

function when(date) {
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
}

/** Rows are kept and moved, so that a click or the focus outlives a change. */
export function showList(notes, currentId) {
  const focused = document.activeElement;
  const unused = new Map([...list.children].map((row) => [row.dataset.id, row]));
  for (const [index, { id, title, start, edited }] of notes.entries()) {
    const row = unused.get(id) ?? template.cloneNode(true);
    unused.delete(id);
    row.dataset.id = id;
    row.querySelector('button').ariaCurrent = String(id === currentId);
    row.querySelector('strong').textContent = title.trim() || 'Untitled';
    row.querySelector('time').textContent = when(new Date(edited));
    row.querySelector('span').textContent = start;
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
  for (const row of unused.values()) row.remove();
  if (list.contains(focused)) focused.focus();
}

export function onChoose(choose) {
  list.addEventListener('click', ({ target }) => target.closest('li') && choose(target.closest('li').dataset.id));
  list.parentElement.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || event.isComposing) return;
    event.preventDefault();
    const stops = [document.getElementById('search'), ...list.querySelectorAll('button')];
    const next = stops[stops.indexOf(event.target) + step];
    next?.focus();
    next?.click();
  });
}
