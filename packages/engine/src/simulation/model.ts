/**
 * What a filesystem should do, with no code in common with the engine. A state is never changed.
 *
 * Content is text, with one character for each cell of bytes. A file is known by the `id` of the action that made it,
 * and a descriptor by that of the action that opened it, so neither depends on the order of actions.
 */

export type Action = { readonly id: number } & (
  | { op: 'writeFile'; path: string; how: 'replace' | 'append' | 'exclusive'; text: string }
  | { op: 'truncate'; path: string; length: number }
  | { op: 'rename' | 'link' | 'copyFile'; path: string; dest: string }
  | { op: 'mkdir' | 'unlink' | 'rm' | 'readdir' | 'stat' | 'readFile' | 'open' | 'openVersion'; path: string }
  | { op: 'write'; handle: number; position: number; text: string }
  | { op: 'read'; handle: number; position: number; length: number }
  | { op: 'fstat' | 'close'; handle: number }
  | { op: 'snapshot' | 'restore' | 'deleteSnapshot' | 'diff'; snapshot: string }
  | { op: 'peek'; snapshot: string; look: 'readdir' | 'stat' | 'readFile'; path: string }
);

export interface State {
  /** Every path but the root's, with its file or `DIRECTORY`. */
  readonly names: ReadonlyMap<string, number>;
  readonly files: ReadonlyMap<number, string>;
  /** A descriptor on a version has its own text. */
  readonly handles: ReadonlyMap<number, { readonly file: number; readonly text?: string }>;
  readonly snapshots: ReadonlyMap<string, State>;
}

/** A value in words, or an error's code. */
export type Answer = string;
export const DONE: Answer = 'done';
export const EMPTY: State = { names: new Map(), files: new Map(), handles: new Map(), snapshots: new Map() };
/** Where all the tabs work, but those that write behind. */
export const SHARED = '/shared';
const DIRECTORY = 0;

export const isBelow = (path: string, directory: string): boolean => path.startsWith(`${directory}/`);
export const isWithin = (path: string, top: string): boolean => path === top || isBelow(path, top);
export const linksTo = ({ names }: State, file: number): number => [...names.values()].filter((n) => n === file).length;

/** The same for states that no action can tell apart, whichever actions made their files. */
export function fingerprint({ names, files, handles, snapshots }: State): string {
  const seen = [DIRECTORY];
  const show = (file: number): string =>
    seen.includes(file) ? `#${seen.indexOf(file)}` : (seen.push(file), files.get(file)!);
  const named = [...names.keys()].toSorted().map((name) => `${name}=${show(names.get(name)!)}`);
  const open = [...handles].toSorted(([a], [b]) => a - b).map(([id, { file, text }]) => `${id}=${text ?? show(file)}`);
  // A restore gives each file its old text under its old names, so both count.
  const kept = [...snapshots.keys()].toSorted().flatMap((name) => {
    const old = snapshots.get(name)!;
    return [...old.names].toSorted().map(([path, file]) => `${name}${path}=${show(file)}/${old.files.get(file)}`);
  });
  return [...named, ...open, ...kept].join();
}

const withText = (state: State, file: number, text: string): State => ({
  ...state,
  files: new Map(state.files).set(file, text),
});

const withName = (state: State, path: string, file: number): State => ({
  ...state,
  names: new Map(state.names).set(path, file),
});

/** Why the directory that should hold `path` cannot be reached, if it cannot. */
function blocked({ names }: State, path: string): Answer | undefined {
  for (let end = path.indexOf('/', 1); end > 0; end = path.indexOf('/', end + 1)) {
    const found = names.get(path.slice(0, end));
    if (found !== DIRECTORY) return found === undefined ? 'ENOENT' : 'ENOTDIR';
  }
  return undefined;
}

/** Opens a file for writing, and makes it if need be. */
function create(state: State, path: string, id: number): [State, number] | Answer {
  const file = state.names.get(path);
  if (file === undefined) return blocked(state, path) ?? [withText(withName(state, path, id), id, ''), id];
  return file === DIRECTORY ? 'EISDIR' : [state, file];
}

function rename(state: State, path: string, dest: string): State | Answer {
  const [file, replaced] = [state.names.get(path), state.names.get(dest)];
  const refusal = blocked(state, path) ?? blocked(state, dest);
  if (refusal || file === undefined) return refusal ?? 'ENOENT';
  if (isBelow(dest, path)) return 'EINVAL';
  if (isBelow(path, dest)) return 'ENOTEMPTY';
  if (path === dest || (file !== DIRECTORY && file === replaced)) return state;
  if (replaced !== undefined && (file === DIRECTORY) !== (replaced === DIRECTORY)) {
    return file === DIRECTORY ? 'ENOTDIR' : 'EISDIR';
  }
  if ([...state.names.keys()].some((name) => isBelow(name, dest))) return 'ENOTEMPTY';
  const kept = [...state.names].filter(([name]) => name !== dest);
  const moved = kept.map(([name, n]) => [isWithin(name, path) ? dest + name.slice(path.length) : name, n] as const);
  return { ...state, names: new Map(moved) };
}

function describe(state: State, file: number): Answer {
  return file === DIRECTORY ? 'directory' : `${state.files.get(file)!.length} cells, ${linksTo(state, file)} links`;
}

function onHandle(state: State, action: Action & { handle: number }): State | Answer {
  const handle = state.handles.get(action.handle);
  if (!handle) return 'EBADF';
  const text = handle.text ?? state.files.get(handle.file)!;
  if (action.op === 'read') return `"${text.slice(action.position, action.position + action.length)}"`;
  if (action.op !== 'write') return action.op === 'fstat' ? describe(state, handle.file) : DONE;
  const before = text.slice(0, action.position).padEnd(action.position, '\0');
  return withText(state, handle.file, before + action.text + text.slice(action.position + action.text.length));
}

function onExisting(state: State, action: Action & { path: string }, file: number): State | Answer {
  const { path, id } = action;
  const text = state.files.get(file);
  switch (action.op) {
    case 'stat':
      return describe(state, file);
    case 'readdir': {
      const below = [...state.names].filter(([name]) => isBelow(name, path));
      const listed = below.map(([name, n]) => name.slice(path.length + 1) + (n === DIRECTORY ? '/' : ''));
      return file === DIRECTORY ? `[${listed.toSorted().join(' ')}]` : 'ENOTDIR';
    }
    case 'link': {
      const refusal = blocked(state, action.dest) ?? (state.names.has(action.dest) ? 'EEXIST' : undefined);
      return refusal ?? (file === DIRECTORY ? 'EPERM' : withName(state, action.dest, file));
    }
    case 'copyFile': {
      const made = create(state, action.dest, id);
      return typeof made === 'string' ? made : text === undefined ? 'EISDIR' : withText(...made, text);
    }
    case 'unlink':
    case 'rm':
      if (action.op === 'unlink' && file === DIRECTORY) return 'EISDIR';
      return { ...state, names: new Map([...state.names].filter(([name]) => !isWithin(name, path))) };
    case 'truncate':
      if (text === undefined) return 'EISDIR';
      return withText(state, file, text.slice(0, action.length).padEnd(action.length, '\0'));
    case 'openVersion':
      return text === undefined ? 'directory' : { ...state, handles: new Map(state.handles).set(id, { file, text }) };
    default:
      return text === undefined ? 'EISDIR' : `"${text}"`;
  }
}

function differences(from: State, to: State): Answer {
  const lines = [...new Set([...from.names.keys(), ...to.names.keys()])].flatMap((path) => {
    const [was, is] = [from.names.get(path), to.names.get(path)];
    if (was !== undefined && is !== undefined && (was === DIRECTORY) === (is === DIRECTORY)) {
      return from.files.get(was) === to.files.get(is) ? [] : [`modified:${path}`];
    }
    return [...(was === undefined ? [] : [`removed:${path}`]), ...(is === undefined ? [] : [`added:${path}`])];
  });
  return `[${lines.toSorted().join(' ')}]`;
}

function onSnapshot(state: State, action: Action & { snapshot: string }): State | Answer {
  const snapshots = new Map(state.snapshots);
  const old = snapshots.get(action.snapshot);
  if (action.op === 'snapshot') return old ? 'EEXIST' : { ...state, snapshots: snapshots.set(action.snapshot, state) };
  if (!old) return 'ENOENT';
  if (action.op === 'peek') return perform(old, { id: action.id, op: action.look, path: action.path });
  if (action.op === 'diff') return differences(old, state);
  if (action.op === 'deleteSnapshot') return (snapshots.delete(action.snapshot), { ...state, snapshots });
  const named = [...old.files].filter(([file]) => linksTo(old, file) > 0);
  return { ...state, names: old.names, files: new Map([...state.files, ...named]) };
}

function perform(state: State, action: Action): State | Answer {
  if ('snapshot' in action) return onSnapshot(state, action);
  if ('handle' in action) return onHandle(state, action);
  const { path, id } = action;
  const file = state.names.get(path);
  if (action.op === 'rename') return rename(state, path, action.dest);
  if (action.op === 'mkdir') {
    return file === undefined ? (blocked(state, path) ?? withName(state, path, DIRECTORY)) : 'EEXIST';
  }
  if (action.op !== 'writeFile' && action.op !== 'open') {
    return file === undefined ? (blocked(state, path) ?? 'ENOENT') : onExisting(state, action, file);
  }
  if (action.op === 'writeFile' && action.how === 'exclusive' && file !== undefined) return 'EEXIST';
  const made = create(state, path, id);
  if (typeof made === 'string') return made;
  const [next, opened] = made;
  if (action.op !== 'writeFile') return { ...next, handles: new Map(next.handles).set(id, { file: opened }) };
  return withText(next, opened, (action.how === 'append' ? next.files.get(opened)! : '') + action.text);
}

export function apply(state: State, action: Action): [State, Answer] {
  const result = perform(state, action);
  return typeof result === 'string' ? [state, result] : [result, DONE];
}
