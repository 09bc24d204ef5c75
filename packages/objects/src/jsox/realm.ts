/** Each frame, and each context of `node:vm`, has built-in classes of its own. */

const sourceOf = (type: unknown): string => Function.prototype.toString.call(type);

/**
 * The prototype of `value`, or ours in its place if it is that of a built-in class of another realm. Such a class is
 * known by its source, `function Map() { [native code] }`, which no script can give to a class of its own.
 */
export function prototypeOf(value: object): unknown {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype || value instanceof Object) return prototype;
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  if (typeof type !== 'function' || type.prototype !== prototype) return prototype;
  const ours: unknown = Object.getOwnPropertyDescriptor(globalThis, type.name)?.value;
  const source = sourceOf(type);
  const isBuiltIn = typeof ours === 'function' && source.includes('[native code]') && source === sourceOf(ours);
  return isBuiltIn ? ours.prototype : prototype;
}
