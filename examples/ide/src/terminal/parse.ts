/** A command line, as far as a POSIX shell's quotes, wildcards, `>`, `>>`, `;`, `&&` and `||` go. */

export interface Word {
  text: string;
  /** Where in `text` there is a `*`, `?` or leading `~` that was not quoted. */
  special: number[];
}

export interface Step {
  /** What joins it to the step before. */
  after: ';' | '&&' | '||';
  words: Word[];
  redirect?: { to: Word; append: boolean };
}

type Token = { start: number; end: number } & ({ word: Word } | { operator: string });

const OPERATOR = /2>>?|>>|&&|\|\||[>;&|<\n]/y;

/** `open` is the quote or backslash that the line ends within. */
export function tokenize(line: string): { tokens: Token[]; open: string } {
  const tokens: Token[] = [];
  let open = '';
  for (let at = 0; at < line.length;) {
    const start = at;
    OPERATOR.lastIndex = at;
    const operator = OPERATOR.exec(line)?.[0];
    if (operator) tokens.push({ operator, start, end: (at += operator.length) });
    else if (line[at] === ' ' || line[at] === '\t') at++;
    else if (line.startsWith('\\\n', at)) at += 2;
    else if (line[at] === '#') at = `${line}\n`.indexOf('\n', at);
    else {
      const word: Word = { text: '', special: [] };
      for (; at < line.length && (open || !' \t\n>;&|<'.includes(line[at]!)); at++) {
        const [character, next] = [line[at]!, line[at + 1]];
        if (character === open) open = '';
        else if (!open && (character === '"' || character === "'")) open = character;
        else if (character === '\\' && !open && next === undefined) open = character;
        else if (character === '\\' && next && (!open || (open === '"' && '"\\$`\n'.includes(next)))) {
          if (line[++at] !== '\n') word.text += next;
        } else {
          if (!open && ('*?'.includes(character) || (character === '~' && at === start))) {
            word.special.push(word.text.length);
          }
          word.text += character;
        }
      }
      tokens.push({ word, start, end: at });
    }
  }
  return { tokens, open };
}

/** Gives nothing if the command goes on in the next line. Throws a `SyntaxError` for one that cannot be run. */
export function parse(line: string): Step[] | undefined {
  const { tokens, open } = tokenize(line);
  if (open) return undefined;
  const steps: Step[] = [];
  let step: Step = { after: ';', words: [] };
  const isEmpty = (): boolean => step.words.length === 0 && !step.redirect;
  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if ('word' in token) {
      step.words.push(token.word);
      continue;
    }
    const { operator } = token;
    if (operator === '>' || operator === '>>') {
      const target = tokens.shift();
      if (!target || !('word' in target)) throw new SyntaxError(`${operator} needs the name of a file after it`);
      if (step.redirect) throw new SyntaxError('a command can write to only one file');
      step.redirect = { to: target.word, append: operator === '>>' };
    } else if (operator === ';' || operator === '&&' || operator === '||' || operator === '\n') {
      if (isEmpty() && operator === '\n') continue;
      if (isEmpty()) throw new SyntaxError(`${operator} needs a command before it`);
      steps.push(step);
      step = { after: operator === '\n' ? ';' : operator, words: [] };
    } else throw new SyntaxError(`this shell has no ${operator}. Quote it to use it as text`);
  }
  if (!isEmpty()) return [...steps, step];
  return step.after === ';' ? steps : undefined;
}

/** Spells text so that `parse` reads it as one word. */
export const quote = (text: string): string =>
  text.replace(/[ \t"'\\<>;&|*?#$`()]|^~/g, '\\$&').replaceAll('\n', "'\n'");
