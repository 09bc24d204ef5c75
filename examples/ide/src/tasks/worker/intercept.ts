export type AnyFunction = (...args: unknown[]) => unknown;

/** The names of an object's own functions, without its classes. */
export const methodsOf = (owner: object): string[] =>
  Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([name, { value }]) => typeof value === 'function' && /^[a-z]/.test(name) && name !== 'constructor')
    .map(([name]) => name);

/** Puts `around` in the place of a method. The method keeps its own properties, such as `realpath.native`. */
export function intercept(owner: object, name: string, around: (call: AnyFunction, args: unknown[]) => unknown): void {
  const apply = (method: AnyFunction, self: unknown, args: unknown[]): unknown =>
    around((...given) => method.apply(self, given), args);
  Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as AnyFunction, { apply }));
}
