/** What the user has to decide about a file: a conflict, or a save that failed. */
import { path as posix } from 'cairnfs';
import { EncodingError } from '../project/text.ts';
import { button, element } from '../ui/element.ts';
import { explain, visible } from '../ui/words.ts';
import { compare } from './compare.ts';
import type { OpenFile } from './open-file.ts';

function compareWithStored(file: OpenFile): void {
  const { state, format, conflict } = file;
  const mine = state && format && { text: state.doc.toString(), format, size: state.doc.length };
  compare(posix.basename(file.path), { label: 'Theirs', content: conflict?.content }, { label: 'Mine', content: mine });
}

/** The banner's content, which is nothing while all is well. */
export function bannerOf(file: OpenFile, close: () => void): HTMLElement[] {
  const name = posix.basename(file.path);
  const say = (text: string): HTMLElement => element('p', {}, visible(text));
  const retry = (): Promise<void> => (file.conflict ? file.keepMine() : file.save());
  function saveAsUtf8(): Promise<void> {
    file.format &&= { ...file.format, encoding: 'UTF-8' };
    return retry();
  }

  if (file.failure) {
    const remedy =
      file.failure instanceof EncodingError ? button('Save as UTF-8', saveAsUtf8) : button('Try again', retry);
    return [say(`Could not save ${name}: ${explain(file.failure)} Your text is still here.`), remedy];
  }
  if (!file.conflict) return [];
  if (!file.conflict.content) {
    const again = file.state ? [button('Save it again', retry)] : [];
    return [say(`${name} was deleted or moved elsewhere.`), ...again, button('Close the tab', close)];
  }
  return [
    say(`${name} was changed elsewhere, and you have unsaved edits.`),
    button('Compare', () => compareWithStored(file)),
    button('Keep mine', retry),
    button('Take theirs', () => file.takeTheirs()),
  ];
}
