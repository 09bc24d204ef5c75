import { unifiedMergeView } from '@codemirror/merge';
import { EditorState, Text } from '@codemirror/state';
import { EditorView, highlightSpecialChars, lineNumbers } from '@codemirror/view';
import type { Content } from '../project/content.ts';
import { describeFormat } from '../project/text.ts';
import { openDialog } from '../ui/dialogs.ts';
import { button, element } from '../ui/element.ts';
import { formatBytes, visible } from '../ui/words.ts';
import './compare.css';
import { appearance } from './setup.ts';

/** One side of a comparison. A file that is not there has no `content`. */
export interface Side {
  label: string;
  content: Content | undefined;
}

function caption({ label, content }: Side, className: string): HTMLElement {
  const about = !content
    ? 'no such file'
    : 'text' in content
      ? describeFormat(content.format)
      : formatBytes(content.size);
  return element('span', { className }, element('b', {}, visible(label)), ` ${about}`);
}

const textOf = ({ content }: Side): Text => Text.of((content && 'text' in content ? content.text : '').split('\n'));

/** Shows the lines in which two versions of a file differ. */
export function compare(name: string, before: Side, after: Side): void {
  const body = element('div', { className: 'lines' });
  const legend = element('p', { className: 'legend' }, caption(before, 'removed'), caption(after, 'added'));
  const close = button('Close', () => dialog.close());
  const dialog = openDialog(`Changes in ${name}`, 'compare', legend, body, element('footer', {}, close));

  const [original, doc] = [textOf(before), textOf(after)];
  const refusal = [before.content, after.content].find((content) => content && 'reason' in content);
  if (refusal || original.eq(doc)) {
    const text = refusal && 'reason' in refusal ? `This ${refusal.reason}.` : 'No line differs.';
    return body.append(element('p', { className: 'hint' }, text));
  }
  const extensions = [
    lineNumbers(),
    highlightSpecialChars(),
    appearance(name),
    EditorState.readOnly.of(true),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'Changed lines' }),
    unifiedMergeView({ original, mergeControls: false, collapseUnchanged: {}, diffConfig: { timeout: 500 } }),
  ];
  const view = new EditorView({ doc, extensions, parent: body });
  dialog.addEventListener('close', () => view.destroy());
}
