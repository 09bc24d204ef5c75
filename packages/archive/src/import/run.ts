import type { Volume } from '@cairnfs/cairnfs';
import { throwIfAbortedSoon } from '@cairnfs/core';
import type { Source } from '../entry.ts';
import type { ImportFilesOptions } from '../options.ts';
import { Admission } from './admission.ts';
import { publish } from './publish.ts';
import { Stage } from './stage.ts';
import { directoriesOf, type Directory } from './tree.ts';
import { Unpacker } from './unpacker.ts';

/** What an import brought in. */
export interface ImportSummary {
  files: number;
  /** Those below the target, whether they were made or were there. */
  directories: number;
  symlinks: number;
  /** The sizes of the files. */
  bytes: number;
  /**
   * The entries that `filter` did not refuse and that were left out: devices, pipes, and files that `strip` left no
   * name.
   */
  skipped: string[];
}

function summarize(top: Directory, skipped: string[]): ImportSummary {
  const directories = directoriesOf(top);
  const summary = { files: 0, directories: directories.length - 1, symlinks: 0, bytes: 0, skipped };
  for (const node of directories.flatMap(({ children }) => [...children.values()])) {
    if (node.type === 'symlink') summary.symlinks++;
    if (node.type !== 'file') continue;
    summary.files++;
    summary.bytes += node.size;
  }
  return summary;
}

/** Unpacks a source in a stage, and then moves it all into `dir` in one step. */
export async function runImport(
  volume: Volume,
  source: Source,
  dir: string,
  options: ImportFilesOptions,
): Promise<ImportSummary> {
  const { signal, onProgress, overwrite = true } = options;
  let reported = -1;
  const report = (done: number): void => {
    signal?.throwIfAborted();
    if (done <= reported) return;
    reported = done;
    onProgress?.({ done, total: source.total });
    signal?.throwIfAborted();
  };
  // The end is reported only when everything is staged.
  const tick = (): void => report(Math.min(source.done, source.total - 1));
  report(0);
  await throwIfAbortedSoon(signal);

  const admission = new Admission(dir, options);
  const entries = source.entries((header) => admission.admit(header), tick);
  const stage = await Stage.open(volume, dir);
  try {
    const unpacker = new Unpacker(volume.fs.promises, stage, admission, tick);
    await unpacker.unpack(entries);
    report(source.total);
    await publish(volume, stage, unpacker.tree.top, dir, overwrite);
    return summarize(unpacker.tree.top, admission.skipped);
  } finally {
    await stage.close();
  }
}
