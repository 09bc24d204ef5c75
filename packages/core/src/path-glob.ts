/**
 * Glob patterns as Node reads them: no escapes (a backslash is a separator), no leading `!`, and a wildcard
 * never matches a leading dot. A name is matched by tracking every position the pattern could have reached,
 * not by a regular expression, so that no pattern takes exponential time.
 */

const MAX_ALTERNATIVES = 100_000;

const CLASSES: Record<string, RegExp> = {
  alnum: /[\p{L}\p{Nl}\p{Nd}]/u,
  alpha: /[\p{L}\p{Nl}]/u,
  ascii: /\p{ASCII}/u,
  blank: /[\p{Zs}\t]/u,
  cntrl: /\p{Cc}/u,
  digit: /\p{Nd}/u,
  graph: /[^\p{Z}\p{C}]/u,
  lower: /\p{Ll}/u,
  print: /\P{C}/u,
  punct: /\p{P}/u,
  space: /[\p{Z}\t-\r]/u,
  upper: /\p{Lu}/u,
  word: /[\p{L}\p{Nl}\p{Nd}\p{Pc}]/u,
  xdigit: /[\da-f]/i,
};

/** The choices in the bracketed group that opens at `open`, and where it ends. Nothing if it never closes. */
function group(pattern: string, open: number, [left, separator, right]: string): [string[], number] | undefined {
  const choices = [''];
  for (let at = open + 1, depth = 0; at < pattern.length; at++) {
    const character = pattern[at]!;
    if (character === right && depth-- === 0) return [choices, at + 1];
    if (character === left) depth++;
    if (character === separator && depth === 0) choices.push('');
    else choices[choices.length - 1] += character;
  }
  return undefined;
}

/** The members of `1..9`, `01..10..3` or `a..e`. */
function sequence(body: string): string[] | undefined {
  const [, from, to, by] = /^(-?\d+|[a-z])\.\.(-?\d+|[a-z])(?:\.\.(-?\d+))?$/i.exec(body) ?? [];
  if (from === undefined || to === undefined || /\d/.test(from) !== /\d/.test(to)) return undefined;
  const numeric = /\d/.test(from);
  const [first, last] = numeric ? [Number(from), Number(to)] : [from.charCodeAt(0), to.charCodeAt(0)];
  const stride = (Math.abs(Number(by)) || 1) * (last < first ? -1 : 1);
  const width = /(^|\.)-?0\d/.test(body) ? Math.max(from.length, to.length) : 0;
  return Array.from({ length: Math.min((last - first) / stride + 1, MAX_ALTERNATIVES) }, (_, index) => {
    const value = first + index * stride;
    if (!numeric) return String.fromCharCode(value);
    return value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  });
}

function expandBraces(pattern: string, into: string[] = []): string[] {
  for (let open = pattern.indexOf('{'); open !== -1; open = pattern.indexOf('{', open + 1)) {
    const [listed, end] = group(pattern, open, '{,}') ?? [];
    const choices = listed?.length === 1 ? sequence(listed[0]!) : listed;
    if (choices === undefined) continue;
    for (const choice of choices) {
      if (into.length < MAX_ALTERNATIVES) expandBraces(pattern.slice(0, open) + choice + pattern.slice(end), into);
    }
    return into;
  }
  into.push(pattern);
  return into;
}

function inSet(set: string, character: string): boolean {
  const negated = /^[!^]/.test(set);
  const members = [...set.slice(negated ? 1 : 0).matchAll(/\[:(\w+):\]|(.)(?:-(.))?/gs)];
  const found = members.some(([, name, low = '', high = low]) =>
    name === undefined
      ? low <= character && character <= high
      : Object.hasOwn(CLASSES, name) && CLASSES[name]!.test(character),
  );
  return found !== negated;
}

/** The positions in `name` at which `pattern` can end, if it starts at one of `starts`. */
function advance(pattern: string, name: string, starts: number[]): number[] {
  const from = (start: number): number[] => Array.from({ length: name.length - start + 1 }, (_, at) => start + at);
  const open = (position: number): boolean => position > 0 || !name.startsWith('.');
  let reached = starts;
  for (let at = 0; at < pattern.length && reached.length > 0;) {
    const token = pattern[at]!;
    const extended = '?*+@!'.includes(token) && pattern[at + 1] === '(' ? group(pattern, at + 1, '(|)') : undefined;
    const set =
      token === '[' ? /^\[((?:[!^]|(?![!^]))(?:\[:\w+:\]|.)(?:\[:\w+:\]|[^\]])*)\]/s.exec(pattern.slice(at)) : null;
    at = extended?.[1] ?? at + (set?.[0].length ?? 1);
    if (extended) {
      const once = (positions: number[]): number[] => extended[0].flatMap((choice) => advance(choice, name, positions));
      const rest = pattern.slice(at);
      const excluded = (start: number): boolean => advance(rest, name, once([start])).includes(name.length);
      const ends = new Set(
        token === '!' ? reached.filter((start) => open(start) && !excluded(start)).flatMap(from) : once(reached),
      );
      if (token === '*' || token === '+') for (const end of ends) for (const next of once([end])) ends.add(next);
      reached = [...(token === '*' || token === '?' ? new Set([...ends, ...reached]) : ends)];
    } else if (token === '*') {
      reached = from(Math.min(name.length + 1, ...reached.filter(open)));
    } else {
      const fits = (position: number): boolean => {
        if (set) return (open(position) || set[1] === '.') && inSet(set[1]!, name[position]!);
        return token === '?' ? open(position) : name[position] === token;
      };
      reached = reached.filter((position) => position < name.length && fits(position)).map((position) => position + 1);
    }
  }
  return reached;
}

export function matchesName(name: string, pattern: string): boolean {
  if (name === '.' || name === '..' || (name === '' && /^\*+$/.test(pattern))) return name === pattern;
  return advance(pattern, name, [0]).includes(name.length);
}

/** The names of a path or pattern. A leading or trailing slash gives an empty one. */
function split(text: string): string[] {
  const all = text.split(/\/+/);
  const names: string[] = [];
  for (const [index, name] of all.entries()) {
    if (name === '.' && index > 0 && index < all.length - 1) continue;
    if (name === '..' && !['', '.', '..', '**'].includes(names.at(-1) ?? '')) {
      names.pop();
      if (names.length === 0 && all[index + 1] === '**') names.push('.');
    } else names.push(name);
  }
  if (names.length === 2 && names[0] === '.' && (names[1] === '' || names[1] === '.')) return ['.'];
  return names.length > 0 ? names : [''];
}

function matchesNames(names: string[], patterns: string[]): boolean {
  let reached = new Set([0]);
  for (const [index, pattern] of patterns.entries()) {
    const next = new Set<number>();
    for (const at of reached) {
      if (pattern === '**') {
        // At the end of a pattern it stands for what is inside a directory, not the directory itself.
        if (index < patterns.length - 1) next.add(at);
        for (let end = at; names[end]?.startsWith('.') === false;) next.add(++end);
      } else if (at < names.length && matchesName(names[at]!, pattern)) next.add(at + 1);
    }
    reached = next;
  }
  return reached.has(names.length) || (names.at(-1) === '' && reached.has(names.length - 1));
}

/** The parts of each pattern that this one's braces stand for. */
export const globAlternatives = (pattern: string): string[][] => expandBraces(pattern.replaceAll('\\', '/')).map(split);

export function matchesGlob(path: string, pattern: string): boolean {
  if (pattern === '') return path === '';
  const names = split(path);
  return globAlternatives(pattern).some((parts) => matchesNames(names, parts));
}
