/** How CodeMirror looks and behaves. */
import { indentWithTab, isolateHistory } from '@codemirror/commands';
import { css } from '@codemirror/lang-css';
import { html } from '@codemirror/lang-html';
import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { markdown } from '@codemirror/lang-markdown';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type EditorState, type Extension, Text, type TransactionSpec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { path as posix } from 'cairnfs';
import { basicSetup } from 'codemirror';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier, tags.processingInstruction], color: 'var(--keyword)' },
  { tag: [tags.string, tags.regexp, tags.monospace], color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.unit, tags.attributeName], color: 'var(--number)' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.tagName], color: 'var(--name)' },
  { tag: [tags.typeName, tags.className, tags.link], color: 'var(--type)' },
  { tag: [tags.comment, tags.meta], color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.heading, color: 'var(--name)', fontWeight: 'bold' },
  { tag: tags.strong, fontWeight: 'bold' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: tags.invalid, color: 'var(--danger)' },
]);

const raised = { background: 'var(--panel)', color: 'var(--text)', borderColor: 'var(--line)' };
const theme = EditorView.theme({
  '&': { height: '100%', background: 'var(--bg)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '13px/1.6 var(--mono)' },
  '.cm-content': { padding: '8px 0' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-gutters': { background: 'var(--bg)', color: 'var(--muted)', border: 'none', paddingLeft: '8px' },
  '.cm-activeLine': { background: 'color-mix(in srgb, var(--text) 4%, transparent)' },
  '.cm-activeLineGutter': { background: 'none', color: 'var(--text)' },
  '.cm-selectionBackground': { background: 'color-mix(in srgb, var(--name) 28%, transparent) !important' },
  '.cm-selectionMatch, .cm-searchMatch': { background: 'var(--tint)' },
  '.cm-panels, .cm-tooltip, .cm-foldPlaceholder, .cm-button, .cm-textfield': raised,
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--on-accent)' },
});

function languageOf(path: string): Extension {
  const extension = posix.extname(path).slice(1).toLowerCase();
  if (/^([cm]?[jt]sx?|jsox|json[56c])$/.test(extension)) {
    return javascript({ typescript: extension.includes('ts'), jsx: extension.endsWith('sx') });
  }
  if (/^(html?|svg|xml)$/.test(extension)) return html();
  if (extension === 'md') return [markdown(), EditorView.lineWrapping];
  return extension === 'css' ? css() : extension === 'json' ? json() : [];
}

export function appearance(path: string): Extension {
  return [theme, syntaxHighlighting(colours), languageOf(path)];
}

export function editing(path: string): Extension {
  const label = EditorView.contentAttributes.of({ 'aria-label': 'Code' });
  return [basicSetup, keymap.of([indentWithTab]), appearance(path), label];
}

/** Changes only what lies between the common start and end, so that the cursor stays with its text. */
export function replacement(state: EditorState, text: string): TransactionSpec {
  const old = state.doc.toString();
  const most = Math.min(old.length, text.length);
  let [from, kept] = [0, 0];
  while (from < most && old[from] === text[from]) from++;
  while (from + kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  // As a string it would also be split at each CR.
  const insert = Text.of(text.slice(from, text.length - kept).split('\n'));
  return { changes: { from, to: old.length - kept, insert }, annotations: isolateHistory.of('full') };
}
