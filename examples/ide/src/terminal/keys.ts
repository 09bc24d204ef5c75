/** Reads what xterm.js sends for keys and pastes. */

const BINDINGS = {
  enter: ['\r', '\n'],
  tab: ['\t'],
  interrupt: ['\x03'],
  clear: ['\x0c'],
  up: ['\x1b[A', '\x1bOA', '\x10'],
  down: ['\x1b[B', '\x1bOB', '\x0e'],
  left: ['\x1b[D', '\x1bOD', '\x02'],
  right: ['\x1b[C', '\x1bOC', '\x06'],
  wordLeft: ['\x1b[1;5D', '\x1b[1;3D', '\x1bb'],
  wordRight: ['\x1b[1;5C', '\x1b[1;3C', '\x1bf'],
  home: ['\x1b[H', '\x1bOH', '\x01'],
  end: ['\x1b[F', '\x1bOF', '\x05'],
  backspace: ['\x7f'],
  delete: ['\x1b[3~', '\x04'],
  deleteWord: ['\x17', '\x1b\x7f', '\b'],
  deleteToStart: ['\x15'],
  deleteToEnd: ['\x0b'],
};

export type KeyName = keyof typeof BINDINGS;
export type Key = KeyName | { text: string };

const NAMES = new Map(
  Object.entries(BINDINGS).flatMap(([name, sequences]) => sequences.map((each) => [each, name as KeyName] as const)),
);

/** Asks the terminal to mark pastes, so that a tab or an escape sequence in one is not taken for a key. */
export const MARK_PASTES = '\x1b[?2004h';
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

/** xterm.js sends one key or one paste at a time. */
export function keysOf(data: string): Key[] {
  const isPaste = data.startsWith(PASTE_START);
  const name = NAMES.get(data);
  if (name) return [name];
  if (!isPaste && /^\p{Cc}/u.test(data)) return [];
  const lines = (isPaste ? data.slice(PASTE_START.length, -PASTE_END.length) : data).split(/\r\n|\r|\n/);
  return lines.flatMap((text, at): Key[] => (at === 0 ? [{ text }] : ['enter', { text }]));
}
