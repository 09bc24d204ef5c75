import { invalidType, invalidValue, path as posix } from '@cairnfs/core';

type Test = (name: string) => unknown;

function toTest(rule: unknown, label: string): Test {
  if (typeof rule === 'function') return rule as Test;
  if (rule instanceof RegExp) return (name) => name.search(rule) !== -1;
  if (typeof rule !== 'string')
    throw invalidType(label, 'one of type string or function or an instance of RegExp', rule);
  if (rule === '') throw invalidValue(label, 'must be a non-empty string', rule);
  return (name) => posix.matchesGlob(rule.includes('/') ? name : posix.basename(name), rule);
}

/** The `ignore` option as one test. A glob with no slash applies at any depth. */
export function toIgnore(option: unknown): Test {
  if (option === undefined || option === null) return () => false;
  if (!Array.isArray(option)) return toTest(option, 'options.ignore');
  const tests = option.map((rule, at) => toTest(rule, `options.ignore[${at}]`));
  return (name) => tests.some((test) => test(name));
}
