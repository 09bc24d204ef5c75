import { path } from 'cairnfs';
import type { Panel, Workbench } from '../workbench.ts';
import { launch } from './launch.ts';
import { createListView } from './list-view.ts';
import { createLogView } from './log-view.ts';
import { Supervisor, type Task } from './supervisor.ts';
import { type Problem, readTasks, TASK_FILE } from './task-file.ts';
import './tasks.css';

const LAYOUT = `
  <div class="tasks-problem" hidden><span role="alert"></span><button>Show</button></div>
  <div class="tasks-side">
    <ul aria-label="Tasks"></ul>
    <p class="hint" hidden>No tasks. Name some in ${TASK_FILE}.</p>
    <button class="quiet tasks-edit">Edit ${TASK_FILE}</button>
  </div>
  <pre class="tasks-log" role="log" aria-label="Task log" aria-live="off" tabindex="0"></pre>`;
const TEMPLATE = '{\n  tasks: [\n    // { name: "build", script: "build.js" },\n  ],\n}\n';

/** The panel that starts and stops the tasks of `tasks.jsox`. */
export function mountTasks(container: HTMLElement, workbench: Workbench): Panel {
  const { root } = workbench;
  const { fs } = workbench.volume;
  const file = path.join(root, TASK_FILE);
  const panel = container.appendChild(document.createElement('div'));
  panel.className = 'tasks-panel';
  panel.innerHTML = LAYOUT;
  const part = (selector: string): HTMLElement => panel.querySelector(selector)!;

  let selected: Task | undefined;
  let problem: Problem | undefined;
  let frame = 0;
  const redraw = (): void => void (frame ||= requestAnimationFrame(draw));
  const supervisor = new Supervisor((definition, listener) => launch(workbench, definition, listener), redraw);
  const drawLog = createLogView(part('.tasks-log'));
  const drawList = createListView(part('ul'), {
    select(task) {
      selected = task;
      redraw();
    },
    toggle(task) {
      selected = task;
      if (task.isActive) supervisor.stop(task);
      else supervisor.start(task);
    },
  });

  function draw(): void {
    frame = 0;
    const { tasks } = supervisor;
    if (!selected || !tasks.includes(selected)) selected = tasks[0];
    drawList(tasks, selected, !supervisor.isSuspended);
    drawLog(selected?.log);
    part('.hint').hidden = tasks.length > 0 || problem !== undefined;
  }

  let reads = 0;
  async function reload(): Promise<void> {
    const read = ++reads;
    const result = await readTasks(fs, root);
    if (read !== reads) return;
    problem = Array.isArray(result) ? undefined : result;
    part('.tasks-problem').hidden = !problem;
    part('[role=alert]').textContent = problem?.message ?? '';
    // A slip while typing in the file should not cost the logs, so the tasks stay listed. None can be started.
    if (Array.isArray(result)) supervisor.define(result);
    else supervisor.suspend();
  }

  part('.tasks-problem button').onclick = () => {
    if (problem) workbench.open(file, { line: problem.line, column: problem.column - 1 });
  };
  part('.tasks-edit').onclick = async () => {
    await fs.promises.writeFile(file, TEMPLATE, { flag: 'wx' }).catch((error: { code?: string }) => {
      if (error.code !== 'EEXIST') workbench.report(`Could not make ${TASK_FILE}`, error);
    });
    workbench.open(file);
  };
  // Unlike `watch`, this follows the name when a restore or a rename puts another file there.
  fs.watchFile(file, { interval: 100 }, () => void reload());
  void reload();
  return { shown: redraw };
}
