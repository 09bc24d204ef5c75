/** What has changed since a snapshot. */
import type { FileDifference, Volume } from 'cairnfs';
import { compare } from '../editor/compare.ts';
import { type Content, readContent } from '../project/content.ts';
import { isGits } from '../project/paths.ts';
import { element } from '../ui/element.ts';
import { count, visible } from '../ui/words.ts';
import type { Workbench } from '../workbench.ts';

const MOST_ROWS = 200;

async function contentIn({ fs }: Volume, { path, type }: FileDifference): Promise<Content | undefined> {
  const target = type === 'symlink' && (await fs.promises.readlink(path).catch(() => undefined));
  return target ? { size: target.length, reason: `is a link to ${visible(target)}` } : readContent(fs.promises, path);
}

async function showLines({ volume, root }: Workbench, snapshot: string, difference: FileDifference): Promise<void> {
  const past = await volume.openSnapshot(snapshot);
  const before = await contentIn(past, difference).finally(() => past.close());
  const now = await contentIn(volume, difference);
  compare(difference.path.slice(root.length + 1), { label: snapshot, content: before }, { label: 'Now', content: now });
}

export async function listDifferences(workbench: Workbench, snapshot: string): Promise<HTMLElement[]> {
  const { volume, root } = workbench;
  const all = (await volume.diff(snapshot)).filter(({ path }) => path.startsWith(`${root}/`));
  const own = all.filter(({ path }) => !isGits(path));
  const rows = own.slice(0, MOST_ROWS).map((difference) => {
    const { path, kind, type } = difference;
    const name = visible(path.slice(root.length + 1)) + (type === 'directory' ? '/' : '');
    const onclick = () =>
      showLines(workbench, snapshot, difference).catch((error) => workbench.report(`Could not compare ${name}`, error));
    const label = element('span', { className: 'clipped' }, name);
    const properties = { className: 'difference', title: name, disabled: type === 'directory', onclick };
    return element('button', properties, label, element('small', { className: kind }, kind));
  });
  const notes = [
    all.length === 0 && 'Nothing has changed since.',
    own.length > MOST_ROWS && `And ${count(own.length - MOST_ROWS, 'other change')}.`,
    own.length < all.length && 'The git repository has changed, and a restore takes it back too.',
  ];
  return [...rows, ...notes.flatMap((note) => (note ? element('p', { className: 'hint' }, note) : []))];
}
