/** An import: the steps that its ledger has not passed, a batch to a transaction. */

import type { FileSystemPromises, Volume } from '@cairnfs/cairnfs';
import { type Bytes, O_TRUNC, O_WRONLY, throwIfAbortedSoon } from '@cairnfs/core';
import {
  emptyLedger,
  emptyTally,
  type ImportProblem,
  type Ledger,
  readLedger,
  stagingName,
  type Tally,
  withTally,
} from './ledger.ts';
import type { Settings } from './options.ts';
import { type Loaded, Placement } from './placement.ts';
import { plan, type Step } from './plan.ts';
import { Damage, type Inode, orDamage, type Source, unless } from './source.ts';
import { Target } from './target.ts';

const BATCH_STEPS = 512;
/** A larger file is written by itself, outside the transaction, which could not hold one of every size. */
const BATCH_BYTES = 16 * 1024 * 1024;

/** What an import has done, in all its runs. */
export interface ImportResult extends Tally {
  /** How many more entries other runs found damaged or skipped. A volume remembers about a hundred. */
  unlisted: number;
}

/** The first steps that fit a batch: at least one, if there are any. */
function firstBatch<T>(steps: T[], sizeOf: (step: T) => number): T[] {
  let bytes = 0;
  return steps.filter((step, index) => (bytes += sizeOf(step)) <= BATCH_BYTES || index === 0);
}

const dataOf = ({ content }: Loaded): Bytes => (content instanceof Damage ? new Uint8Array() : content.data);

async function load(step: Step): Promise<Loaded> {
  const { inode } = step;
  return { ...step, content: inode ? await orDamage(() => inode.load()) : new Damage(step.damage) };
}

function resultOf(ledger: Ledger, own: Tally[]): ImportResult {
  const all = (list: 'damaged' | 'skipped'): ImportProblem[] => {
    const problems = [ledger, ...own].flatMap((tally) => tally[list]);
    const distinct = new Map(problems.map((problem) => [`${problem.path}\0${problem.reason}`, problem]));
    return [...distinct.keys()].toSorted().map((key) => distinct.get(key)!);
  };
  const { files, directories, symlinks, bytes, problems } = ledger;
  const [damaged, skipped] = [all('damaged'), all('skipped')];
  const unlisted = Math.max(0, problems - damaged.length - skipped.length);
  return { files, directories, symlinks, bytes, damaged, skipped, unlisted };
}

class Run {
  readonly #volume: Volume;
  readonly #name: string;
  readonly #settings: Settings;
  readonly #steps: Step[];
  readonly #directories = new Map<string, Inode>();

  constructor(volume: Volume, name: string, settings: Settings, steps: Step[]) {
    this.#volume = volume;
    this.#name = name;
    this.#settings = settings;
    this.#steps = steps;
    for (const { paths, inode } of steps) if (inode?.type === 'directory') this.#directories.set(paths[0]!, inode);
  }

  async finish(from: Ledger): Promise<ImportResult> {
    const { signal, onProgress } = this.#settings;
    const steps = this.#steps;
    const own: Tally[] = [];
    for (let ledger = from, done = 0; ;) {
      // Another tab may have come further, or started over.
      while (done > 0 && steps[done - 1]!.key > ledger.after) done--;
      while (done < steps.length && (ledger.isFinished || steps[done]!.key <= ledger.after)) done++;
      onProgress?.({ done, total: steps.length });
      if (ledger.isFinished) return resultOf(ledger, own);
      signal?.throwIfAborted();
      const next = firstBatch(steps.slice(done, done + BATCH_STEPS), (step) => step.inode?.size ?? 0);
      const batch = firstBatch(await Promise.all(next.map(load)), (step) => dataOf(step).length);
      if (batch[0] && dataOf(batch[0]).length > BATCH_BYTES) await this.#stage(batch[0], ledger.after);
      const tally = emptyTally();
      ledger = await this.#commit(batch, ledger.after, done + batch.length === steps.length, tally);
      own.push(tally);
    }
  }

  /** Changes the volume and the ledger as one, unless the ledger is no longer at `after`. Gives the ledger. */
  #transact(
    after: string,
    change: (fs: FileSystemPromises, target: Target, ledger: Ledger) => Promise<Ledger>,
  ): Promise<Ledger> {
    return this.#volume.transaction(async (fs) => {
      const before = await readLedger(fs, this.#name);
      if (before.isFinished || before.after !== after) return before;
      const target = new Target(fs, this.#settings.to, this.#directories);
      const ledger = await change(fs, target, before);
      await fs.setxattr('/', this.#name, ledger);
      await target.leave();
      return ledger;
    });
  }

  async #commit(batch: Loaded[], after: string, isFinished: boolean, tally: Tally): Promise<Ledger> {
    let [placed, written]: [Tally?, Ledger?] = [];
    const ledger = await this.#transact(after, async (fs, target, before) => {
      const placement = new Placement(fs, target, this.#settings.overwrite === true);
      await Promise.all(batch.map((step) => placement.place(step)));
      await unstage(fs, target, before);
      placed = placement.tally;
      const reached = { after: batch.at(-1)?.key ?? after, isFinished, staged: undefined };
      return (written = { ...withTally(before, placed), ...reached });
    });
    // A run of the function that met a conflict placed nothing.
    if (ledger === written) Object.assign(tally, placed);
    return ledger;
  }

  /** The name is made and removed along with the ledger, so a run that dies leaves nothing that the next one misses. */
  async #stage(step: Loaded, after: string): Promise<void> {
    let at: string | undefined;
    const { staged } = await this.#transact(after, async (fs, target, before) => {
      if (!(await target.enter('/'))) return before;
      if (before.staged?.key !== step.key) await unstage(fs, target, before);
      const name = before.staged?.key === step.key ? before.staged.name : stagingName();
      await fs.writeFile((at = target.locate(name)), '', { flag: 'a', mode: 0o600 });
      return { ...before, staged: { key: step.key, name } };
    });
    if (staged?.key !== step.key || !at?.endsWith(staged.name)) return;
    // It is gone if another tab has finished this step. Without `flush`, a handle that writes behind could lose it.
    const writing = this.#volume.fs.promises.writeFile(at, dataOf(step), { flag: O_WRONLY | O_TRUNC, flush: true });
    await unless(writing, 'ENOENT');
    step.stagedAt = at;
  }
}

async function unstage(fs: FileSystemPromises, target: Target, { staged }: Ledger): Promise<void> {
  if (staged && (await target.enter('/'))) await unless(fs.unlink(target.locate(staged.name)), 'ENOENT');
}

/** Rewinds the ledger called `name`, or closes it. A staged file stays on it, for the next batch to remove. */
export function resetLedger(volume: Volume, name: string, isFinished: boolean): Promise<Ledger> {
  return volume.transaction(async (fs) => {
    const ledger = { ...emptyLedger(), isFinished, staged: (await readLedger(fs, name)).staged };
    await fs.setxattr('/', name, ledger);
    return ledger;
  });
}

/** `name` is the ledger's. An import that has finished does not open its source, which may be gone by now. */
export async function runImport(
  volume: Volume,
  name: string,
  settings: Settings,
  open: () => Promise<Source>,
): Promise<ImportResult> {
  const { signal, again, overwrite } = settings;
  const ledger = again || overwrite ? undefined : await readLedger(volume.fs.promises, name);
  await throwIfAbortedSoon(signal);
  if (ledger?.isFinished) return resultOf(ledger, []);
  const source = await open();
  try {
    const run = new Run(volume, name, settings, await plan(source, signal));
    signal?.throwIfAborted();
    return await run.finish(ledger ?? (await resetLedger(volume, name, false)));
  } finally {
    source.close();
  }
}
