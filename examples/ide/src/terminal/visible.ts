/** Text from files and their names passes through here, so that a terminal shows it and never obeys it. */

/** Controls, the marks that reverse text, and half a surrogate pair. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function spell(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x80
    ? `^${String.fromCharCode(code ^ 0x40)}`
    : `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
}

/** For a name, which must stay on its line. Controls are spelled as `cat -v` spells them: Escape is `^[`. */
export const visibleName = (name: string): string => name.replace(UNSAFE, spell);

/** For running text, which keeps its line ends and tabs. */
export const visibleText = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(UNSAFE, (found) => (found === '\n' || found === '\t' ? found : spell(found)));
