/** Reads options as GNU programs do: `-rf`, `-mtext`, `--message=text`, anywhere before `--`. */

export interface Options<Name extends string> {
  /** The values that each option was given, in order. A switch has an empty one for each use. */
  given: Partial<Record<Name, string[]>>;
  operands: string[];
}

/** `spellings` has, for example, `{ recursive: '-r -R --recursive', message: '-m --message =' }`. `=` wants a value. */
export function readOptions<Name extends string>(args: string[], spellings: Record<Name, string>): Options<Name> {
  const options: Options<Name> = { given: {}, operands: [] };
  const rest = [...args];
  /** Gives whether the option takes a value. */
  const take = (spelling: string, attached: string | undefined): boolean => {
    const name = (Object.keys(spellings) as Name[]).find((each) => spellings[each].split(' ').includes(spelling));
    if (!name) throw new Error(`unknown option ${spelling}`);
    const wantsValue = spellings[name].endsWith('=');
    const value = wantsValue ? (attached ?? rest.shift()) : '';
    if (value === undefined) throw new Error(`${spelling} needs a value`);
    (options.given[name] ??= []).push(value);
    return wantsValue;
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') options.operands.push(...rest.splice(0));
    else if (arg.startsWith('--')) {
      const [spelling = arg, value] = arg.split(/=(.*)/s);
      if (!take(spelling, value) && value !== undefined) throw new Error(`${spelling} takes no value`);
    } else if (arg.startsWith('-') && arg !== '-') {
      const letters = Array.from(arg.slice(1));
      letters.some((letter, at) => take(`-${letter}`, letters.slice(at + 1).join('') || undefined));
    } else options.operands.push(arg);
  }
  return options;
}

export function toCount(text: string, option: string): number {
  if (!/^\d+$/.test(text)) throw new Error(`${option} needs a whole number, not '${text}'`);
  return Number(text);
}
