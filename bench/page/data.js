// Data that does not compress, and that follows from a seed so that it can be verified after a reload.

export function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

export const bytes = (length, seed) => new Uint8Array(new Uint32Array(length / 4).map(random(seed)).buffer);

export const range = (length) => Array.from({ length }, (_, index) => index);

export function verify(condition, what) {
  if (!condition) throw new Error(`wrong result: ${what}`);
}

export function verifyBytes(actual, expected, what) {
  let at = 0;
  while (at < expected.length && actual[at] === expected[at]) at++;
  verify(at === expected.length && actual.length === at, what);
}

export async function inTurn(items, action) {
  const results = [];
  for (const item of items) results.push(await action(item));
  return results;
}

export const atOnce = (items, action) => Promise.all(items.map(action));
