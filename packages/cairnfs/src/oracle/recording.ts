/** A sequence is run on a real disk once, and what it gave is then expected of any `fs`, in any runtime. */

import { attempt, type Disk, isConfined } from './confinement.ts';
import { comparable, COMPOUND, differsByDesign } from './differences.ts';
import { Interpreter } from './interpreter.ts';
import type { Outcome, Subject } from './invoke.ts';
import type { Call } from './sequence.ts';
import { canonical, inDirectory } from './table.ts';

export interface Recording {
  steps: { call: Call; outcome: Outcome }[];
  /** Absent if the last call failed half-way, which on cairnfs leaves no trace. */
  tree?: unknown;
}

/** The first thing in which a replay departs from its recording. */
export interface Mismatch {
  at: string;
  expected: string;
  actual: string;
}

function outline(disk: Disk, path: string): string {
  const stats = attempt(() => disk.lstatSync(path));
  const names = (stats?.isDirectory() && attempt(() => disk.readdirSync(path))) || [];
  return (
    JSON.stringify([path, stats?.mode, stats?.size, stats?.mtimeMs]) +
    names.map((name) => outline(disk, `${path}/${name}`))
  );
}

/** For a subject without synchronous calls. */
export const withoutSync = (calls: Call[]): Call[] =>
  calls.flatMap((call) => {
    // The interpreter has only the synchronous form for this.
    if (call.name === 'readFile' && 'file' in call.args[0]!) return [];
    return [call.form === 'sync' ? { ...call, form: 'callback' } : call];
  });

export function record(disk: Disk & Subject, root: string, calls: Call[]): Promise<Recording> {
  return inDirectory(disk, root, async () => {
    const interpreter = new Interpreter(disk, root);
    const steps: Recording['steps'] = [];
    let isTorn = false;
    for (const call of calls) {
      if (isTorn || !isConfined(disk, root, call) || differsByDesign(disk, root, call)) continue;
      const before = COMPOUND.has(call.name) ? outline(disk, root) : undefined;
      const outcome = await interpreter.run(call);
      steps.push({ call, outcome });
      isTorn = 'error' in outcome && before !== undefined && before !== outline(disk, root);
    }
    const tree = await interpreter.finish();
    return isTorn ? { steps } : { steps, tree };
  });
}

function compare(at: string, expected: unknown, actual: unknown): Mismatch | undefined {
  const mismatch = { at, expected: canonical(expected), actual: canonical(actual) };
  return mismatch.expected === mismatch.actual ? undefined : mismatch;
}

export function replay(fs: Subject, root: string, { steps, tree }: Recording): Promise<Mismatch | undefined> {
  return inDirectory(fs, root, async () => {
    const interpreter = new Interpreter(fs, root);
    let mismatch: Mismatch | undefined;
    for (const { call, outcome } of steps) {
      const actual = await interpreter.run(call);
      mismatch = compare(canonical(call), comparable(call, outcome, outcome), comparable(call, actual, outcome));
      if (mismatch) break;
    }
    const ourTree = await interpreter.finish();
    return mismatch ?? (tree === undefined ? undefined : compare('the tree', tree, ourTree));
  });
}
