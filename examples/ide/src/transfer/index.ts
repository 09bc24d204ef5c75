/** Getting files in and out: zips, and what the user drops or picks. */
import { path as posix } from 'cairnfs';
import {
  exportArchive,
  importArchive,
  importFiles,
  type ImportFilesOptions,
  type ImportSummary,
} from 'cairnfs/archive';
import type { Documents } from '../editor/documents.ts';
import { keepUndo } from '../history/snapshots.ts';
import { confirmAction } from '../ui/dialogs.ts';
import { element } from '../ui/element.ts';
import { icon, type IconName } from '../ui/icons.ts';
import { announce, withProgress } from '../ui/notices.ts';
import { codeOf, count, formatBytes } from '../ui/words.ts';
import type { Workbench } from '../workbench.ts';

/** A download may start some time after its link is clicked. */
const DOWNLOAD_MS = 60_000;

type Import = (options: ImportFilesOptions) => Promise<ImportSummary>;

/** `first` starts at once and replaces nothing. If a file is in its way, `again` replaces it once the user agrees. */
async function bringIn(workbench: Workbench, what: string, first: Import, again: Import | undefined): Promise<void> {
  const filter = (path: string): boolean => !path.split('/').includes('__MACOSX');
  const attempt = (run: Import, overwrite: boolean) =>
    withProgress(`Importing ${what}`, (watched) => run({ ...watched, filter, overwrite }));

  async function replace(error: unknown): Promise<ImportSummary | undefined> {
    if (codeOf(error) !== 'EEXIST') throw error;
    const clash = `${posix.basename(String(Object(error).path))} is already in the project`;
    if (!again) throw new Error(`${clash}. Rename or delete it, then drop the folder again`);
    const text = `${clash}, and others may be. A snapshot is taken first, so you can go back.`;
    if (!(await confirmAction('Replace files?', text, 'Replace'))) return undefined;
    await keepUndo(workbench.volume, 'Before an import');
    return attempt(again, true);
  }

  try {
    const summary = await attempt(first, false).catch(replace);
    if (!summary) return;
    const { files, bytes, skipped } = summary;
    const rest = skipped.length > 0 ? ` Left out ${count(skipped.length, 'special file')}.` : '';
    announce(`Imported ${count(files, 'file')} (${formatBytes(bytes)}).${rest}`);
  } catch (error) {
    workbench.report(`Could not import ${what}`, error);
  }
}

/** Call it before the drop's event ends, when the browser empties `dropped`. Only plain files outlast that. */
export function importDropped(workbench: Workbench, dropped: DataTransfer, folder: string): Promise<void> {
  const hasFolder = Array.from(dropped.items).some((item) => item.webkitGetAsEntry()?.isDirectory);
  const from =
    (source: DataTransfer | File[]): Import =>
    (options) =>
      importFiles(workbench.volume, source, folder, options);
  return bringIn(workbench, 'the dropped files', from(dropped), hasFolder ? undefined : from([...dropped.files]));
}

function choose(properties: { accept?: string; multiple?: boolean }, use: (files: File[]) => unknown): void {
  const input = element('input', { type: 'file', ...properties });
  input.onchange = () => input.files?.length && use([...input.files]);
  input.click();
}

export function pickFiles(workbench: Workbench, folder: string): void {
  choose({ multiple: true }, (files) => {
    const run: Import = (options) => importFiles(workbench.volume, files, folder, options);
    return bringIn(workbench, count(files.length, 'file'), run, run);
  });
}

function pickArchive(workbench: Workbench): void {
  choose({ accept: '.zip,.tar,.tgz,.gz' }, ([archive]) => {
    const run: Import = (options) => importArchive(workbench.volume, archive!, workbench.root, options);
    return bringIn(workbench, archive!.name, run, run);
  });
}

async function download({ volume, root }: Workbench): Promise<void> {
  const name = `${posix.basename(root)}.zip`;
  const zip = await withProgress(`Exporting ${name}`, async (watched) => {
    // `Response.blob()` would hide why the stream failed.
    const pieces: Blob[] = [];
    const sink = new WritableStream<BlobPart>({ write: (piece) => void pieces.push(new Blob([piece])) });
    await exportArchive(volume, root, watched).pipeTo(sink);
    return new Blob(pieces, { type: 'application/zip' });
  });
  if (!zip) return;
  const href = URL.createObjectURL(zip);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function archiveButtons(workbench: Workbench, documents: Documents): HTMLElement[] {
  const labelled = (name: IconName, label: string, onclick: () => unknown): HTMLElement =>
    element('button', { ariaLabel: label, onclick }, icon(name), element('span', {}, label));
  async function exportProject(): Promise<void> {
    await documents.settle();
    await download(workbench).catch((error) => workbench.report('Could not export the project', error));
  }
  return [
    labelled('upload', 'Import zip', () => pickArchive(workbench)),
    labelled('download', 'Export zip', exportProject),
  ];
}
