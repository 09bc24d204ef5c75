import { type Definition, DefinitionError } from './definition.ts';

type Node = Pick<Definition, 'name' | 'dependsOn'>;

/** The `wanted` tasks and all that they need, each once and after what it needs. Throws if there is no such order. */
export function inOrder<Task extends Node>(tasks: Task[], wanted: Task[] = tasks): Task[] {
  const byName = new Map(tasks.map((task) => [task.name, task]));
  const ordered = new Set<Task>();
  const visit = (task: Task, waiting: string[]): void => {
    if (ordered.has(task)) return;
    const chain = [...waiting, task.name];
    for (const [at, name] of task.dependsOn.entries()) {
      const refusal = (message: string) =>
        new DefinitionError(message, ['tasks', tasks.indexOf(task), 'dependsOn', at]);
      const needed = byName.get(name);
      if (!needed) throw refusal(`the task "${task.name}" depends on "${name}", but no task has that name`);
      if (chain.includes(name))
        throw refusal(`dependency cycle: ${[...chain.slice(chain.indexOf(name)), name].join(' → ')}`);
      visit(needed, chain);
    }
    ordered.add(task);
  };
  for (const task of wanted) visit(task, []);
  return [...ordered];
}
