/** Checks the value in `tasks.jsox`. */

export interface Definition {
  name: string;
  /** From the project's directory, as `work` is. */
  script: string;
  args: string[];
  env: Record<string, string>;
  work: string;
  dependsOn: string[];
  restart: boolean;
}

/** The names and positions that lead from the top of the file to a value. */
export type Trail = (string | number)[];

export class DefinitionError extends Error {
  readonly trail: Trail;

  constructor(message: string, trail: Trail) {
    super(message);
    this.trail = trail;
  }
}

const FIELDS = ['name', 'script', 'args', 'env', 'work', 'dependsOn', 'restart'];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function refuseUnknown(record: object, fields: string[], owner: string, trail: Trail): void {
  const unknown = Object.keys(record).find((field) => !fields.includes(field));
  if (unknown === undefined) return;
  const message = `${owner} has the unknown field "${unknown}". It can have ${fields.join(', ')}`;
  throw new DefinitionError(message, [...trail, unknown]);
}

function toDefinition(task: unknown, trail: Trail): Definition {
  if (!isRecord(task)) throw new DefinitionError('a task must be like { name: "build", script: "build.js" }', trail);
  const { name, script, args = [], env = {}, work = '.', dependsOn = [], restart = false } = task;
  const isNamed = typeof name === 'string' && name.trim() !== '';
  const owner = isNamed ? `the task "${name}"` : 'a task';
  refuseUnknown(task, FIELDS, owner, trail);
  const wrong = (wanted: string, ...steps: Trail): DefinitionError =>
    new DefinitionError(`${owner} needs ${wanted} for "${steps[0]}"`, [...trail, ...steps]);
  const toText = (value: unknown, ...steps: Trail): string => {
    if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
    throw wrong('only text, numbers, true or false', ...steps);
  };

  if (!isNamed) throw wrong('some text', 'name');
  if (typeof script !== 'string' || script === '') throw wrong('the path of a file', 'script');
  if (!Array.isArray(args)) throw wrong('a list', 'args');
  if (!isRecord(env)) throw wrong('an object', 'env');
  if (typeof work !== 'string') throw wrong('the path of a directory', 'work');
  if (typeof restart !== 'boolean') throw wrong('true or false', 'restart');
  const needed: unknown = typeof dependsOn === 'string' ? [dependsOn] : dependsOn;
  if (!Array.isArray(needed)) throw wrong('a list of names', 'dependsOn');
  return {
    name,
    script,
    args: Array.from(args, (arg, at) => toText(arg, 'args', at)),
    env: Object.fromEntries(Object.entries(env).map(([key, value]) => [key, toText(value, 'env', key)])),
    work,
    dependsOn: Array.from(needed, (other, at) => toText(other, 'dependsOn', at)),
    restart,
  };
}

export function toDefinitions(file: unknown): Definition[] {
  if (!isRecord(file)) throw new DefinitionError('the file must be like { tasks: [ … ] }', []);
  refuseUnknown(file, ['tasks'], 'the file', []);
  const { tasks = [] } = file;
  if (!Array.isArray(tasks)) throw new DefinitionError('"tasks" must be a list', ['tasks']);
  const definitions = Array.from(tasks, (task, at) => toDefinition(task, ['tasks', at]));
  const names = new Set<string>();
  for (const [at, { name }] of definitions.entries()) {
    if (names.has(name)) throw new DefinitionError(`two tasks are named "${name}"`, ['tasks', at, 'name']);
    names.add(name);
  }
  return definitions;
}
