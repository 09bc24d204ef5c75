/** The list of tasks. A row stays the same element while its task exists, so that it keeps the focus. */

import { visibleName } from '../terminal/visible.ts';
import type { Task } from './supervisor.ts';

export interface ListActions {
  select(task: Task): void;
  toggle(task: Task): void;
}

function createRow(task: Task, actions: ListActions) {
  const item = document.createElement('li');
  item.innerHTML =
    '<button class="task-choice"><span class="task-name clipped"></span> <span class="task-state clipped"></span></button>' +
    '<button class="task-toggle"></button>';
  const [choice, toggle] = item.querySelectorAll('button');
  const [name, state] = item.querySelectorAll('span');
  const title = (name!.textContent = visibleName(task.definition.name));
  choice!.onclick = () => actions.select(task);
  toggle!.onclick = () => actions.toggle(task);
  const update = (isSelected: boolean, canStart: boolean): void => {
    const verb = task.isActive ? 'Stop' : 'Start';
    const words = visibleName(`${task.state}${task.detail && (task.isActive ? ' ' : ': ')}${task.detail}`);
    item.dataset.state = task.state;
    choice!.ariaCurrent = String(isSelected);
    choice!.title = `${title}: ${words}`;
    toggle!.disabled = !canStart && !task.isActive;
    toggle!.ariaLabel = `${verb} ${title}`;
    // Replacing the text under a pressed pointer would cost the click.
    if (state!.textContent !== words) state!.textContent = words;
    if (toggle!.textContent !== verb) toggle!.textContent = verb;
  };
  return { item, update };
}

export function createListView(list: HTMLElement, actions: ListActions) {
  let rows = new Map<Task, ReturnType<typeof createRow>>();
  return (tasks: Task[], selected: Task | undefined, canStart: boolean): void => {
    rows = new Map(tasks.map((task) => [task, rows.get(task) ?? createRow(task, actions)]));
    for (const [task, row] of rows) row.update(task === selected, canStart);
    const items = Array.from(rows.values(), ({ item }) => item);
    const isSame = items.length === list.children.length && items.every((item, at) => item === list.children[at]);
    if (!isSame) list.replaceChildren(...items);
  };
}
