/** Starts tasks after those that they depend on, and again when they fail. */

import type { Definition } from './definition.ts';
import { Log } from './log.ts';
import { inOrder } from './order.ts';
import type { Report } from './protocol.ts';

const FIRST_DELAY_MS = 500;
const LONGEST_DELAY_MS = 30_000;

export type State = 'idle' | 'waiting' | 'running' | 'restarting' | 'done' | 'failed' | 'stopped';
export type Launcher = (definition: Definition, listener: (report: Report) => void) => () => void;

export class Task {
  definition: Definition;
  state: State = 'idle';
  /** What goes with the state, such as the exit code. */
  detail = '';
  log = new Log();
  /** Whether it is running and has settled down, so that others need not wait for its end. */
  isReady = false;
  /** Failures in a row. */
  failures = 0;
  /** What it waits for, while it does. */
  needs: Task[] = [];
  /** Ends the worker, or the wait for a restart. */
  cancel: (() => void) | undefined;

  constructor(definition: Definition) {
    this.definition = definition;
  }

  get isActive(): boolean {
    return this.state === 'waiting' || this.state === 'running' || this.state === 'restarting';
  }
}

export class Supervisor {
  tasks: Task[] = [];
  isSuspended = false;
  #definitions: Definition[] = [];
  readonly #launch: Launcher;
  readonly #onChange: () => void;

  constructor(launch: Launcher, onChange: () => void) {
    this.#launch = launch;
    this.#onChange = onChange;
  }

  /** A change applies from a task's next start. One that is no longer defined stays listed while it is active. */
  define(definitions: Definition[]): void {
    const former = new Map(this.tasks.map((task) => [task.definition.name, task]));
    const defined = definitions.map((definition) =>
      Object.assign(former.get(definition.name) ?? new Task(definition), { definition }),
    );
    this.tasks = [...defined, ...this.tasks.filter((task) => task.isActive && !defined.includes(task))];
    this.#definitions = definitions;
    this.isSuspended = false;
    this.#onChange();
  }

  /** Keeps the tasks and their logs, but starts none until the next `define`. */
  suspend(): void {
    this.isSuspended = true;
    this.#onChange();
  }

  /** Also starts what it depends on, unless that is active. */
  start(wanted: Task): void {
    if (this.isSuspended || wanted.isActive || !this.#definitions.includes(wanted.definition)) return;
    const named = (name: string): Task => this.tasks.find((task) => task.definition.name === name)!;
    for (const { name, dependsOn } of inOrder(this.#definitions, [wanted.definition])) {
      const task = named(name);
      if (task.isActive) continue;
      Object.assign(task, { state: 'waiting', log: new Log(), failures: 0, needs: dependsOn.map(named) });
    }
    this.#advance();
  }

  stop(task: Task): void {
    if (!task.isActive) return;
    task.cancel?.();
    this.#end(task, 'stopped', '', 'Stopped.');
  }

  #end(task: Task, state: State, detail: string, note: string): void {
    Object.assign(task, { state, detail, isReady: false, cancel: undefined });
    if (task.log.entries.at(-1)?.text.endsWith('\n') === false) task.log.write('note', '\n');
    task.log.write('note', `${note}\n`);
    this.#advance();
  }

  #advance(): void {
    for (const task of this.tasks) {
      if (task.state !== 'waiting') continue;
      task.needs = task.needs.filter((other) => other.state !== 'done' && !other.isReady);
      const lost = task.needs.find((other) => !other.isActive);
      if (lost) {
        const why = `${lost.definition.name} ${lost.state === 'failed' ? 'failed' : 'was stopped'}`;
        this.#end(task, lost.state, why, `Not started, because ${why}.`);
      } else if (task.needs.length === 0) this.#run(task);
      else task.detail = `for ${task.needs.map((other) => other.definition.name).join(', ')}`;
    }
    this.tasks = this.tasks.filter((task) => task.isActive || this.#definitions.includes(task.definition));
    this.#onChange();
  }

  #run(task: Task): void {
    const started = Date.now();
    Object.assign(task, { state: 'running', detail: '' });
    task.cancel = this.#launch(task.definition, (report) => {
      if (report.type === 'exit') return this.#exited(task, report.code, Date.now() - started);
      if (report.type === 'log') task.log.add(report.entries, report.dropped);
      else task.isReady = true;
      this.#advance();
    });
  }

  #exited(task: Task, code: number, lasted: number): void {
    if (code === 0) return this.#end(task, 'done', '', `Done in ${(lasted / 1000).toFixed(1)} s.`);
    const failure = `Failed with exit code ${code}.`;
    if (!task.definition.restart) return this.#end(task, 'failed', `exit code ${code}`, failure);
    if (lasted >= LONGEST_DELAY_MS) task.failures = 0;
    const delay = Math.min(FIRST_DELAY_MS * 2 ** task.failures++, LONGEST_DELAY_MS);
    this.#end(task, 'restarting', `in ${delay / 1000} s`, `${failure} Restarting in ${delay / 1000} s.`);
    const timer = setTimeout(() => {
      this.#run(task);
      this.#onChange();
    }, delay);
    task.cancel = () => clearTimeout(timer);
  }
}
