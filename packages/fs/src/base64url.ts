/** The `buffer` package lacks Node's base64url. Its base64 decoder takes both alphabets, so little is missing. */

type Method = (this: unknown, ...args: unknown[]) => unknown;

const isUrlSafe = (name: unknown): boolean => typeof name === 'string' && name.toLowerCase() === 'base64url';

export const toUrlSafe = (base64: string): string =>
  base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

/** Makes a method take base64url for base64 in its arguments from `first` on. */
function accept(owner: object, name: string, first: number): void {
  const original = Reflect.get(owner, name) as Method;
  const method: Method = function (...args) {
    const at = args.findIndex((argument, index) => index >= first && isUrlSafe(argument));
    if (at === -1) return original.apply(this, args);
    const result = original.apply(this, args.with(at, 'base64'));
    return typeof result === 'string' ? toUrlSafe(result) : result;
  };
  Reflect.set(owner, name, method);
}

/** Changes the class itself, which is this package's own bundled copy. */
export function addBase64Url<Class extends { prototype: object }>(portable: Class): Class {
  accept(portable, 'isEncoding', 0);
  accept(portable.prototype, 'toString', 0);
  for (const name of ['from', 'byteLength']) accept(portable, name, 1);
  for (const name of ['write', 'fill', 'indexOf', 'lastIndexOf']) accept(portable.prototype, name, 1);
  return portable;
}
