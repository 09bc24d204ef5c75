/** What the editor shows when it has no text: a picture, a reason, or the keys. */
import { path as posix } from 'cairnfs';
import { element } from '../ui/element.ts';
import { formatBytes, visible } from '../ui/words.ts';
import type { OpenFile } from './open-file.ts';

const KEYS = {
  'Ctrl Shift E': 'Files',
  'Ctrl Shift F': 'Search in files',
  'Ctrl Shift H': 'History',
  'Ctrl `': 'Terminal',
  F6: 'Next pane',
};

function picture(bytes: Uint8Array, alt: string): HTMLElement {
  const image = element('img', { alt, src: URL.createObjectURL(new Blob([bytes.slice()])) });
  image.onload = image.onerror = () => URL.revokeObjectURL(image.src);
  return image;
}

export function placeholderOf(file: OpenFile | undefined): HTMLElement[] {
  if (!file?.base || !('reason' in file.base)) {
    const rows = Object.entries(KEYS).flatMap(([keys, use]) => [element('dt', {}, use), element('dd', {}, keys)]);
    return [element('p', {}, 'No file is open.'), element('dl', {}, ...rows)];
  }
  const { bytes, size, reason } = file.base;
  const name = visible(posix.basename(file.path));
  if (bytes && /\.(png|jpe?g|gif|webp|avif|bmp|ico)$/i.test(name)) {
    return [picture(bytes, name), element('p', {}, formatBytes(size))];
  }
  return [element('p', {}, `${name} ${reason}. It is left as it is.`)];
}
