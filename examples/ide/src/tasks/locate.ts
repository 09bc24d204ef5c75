import type { Trail } from './definition.ts';

const TOKEN = /\/\/.*|#.*|\/\*[^]*?\*\/|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|[{}[\],:]|[^\s{}[\],:"'`/#]+/g;

/**
 * Finds a value in text that is known to be JSOX, since a reader gives values without their places. Where the trail
 * leads nowhere, as for a missing field, it gives the last place on the way. Both numbers count from 1.
 */
export function locate(text: string, trail: Trail): { line: number; column: number } {
  /** The way to the token. An object's step is missing until the name of its field has been read. */
  const steps: (string | number | undefined)[] = [];
  let best = { depth: -1, offset: 0 };
  for (const { 0: token, 1: quote, index: offset } of text.matchAll(TOKEN)) {
    if (/^[/#:]/.test(token)) continue;
    const step = steps.at(-1);
    if (token === '}' || token === ']') steps.pop();
    else if (token === ',') steps.splice(-1, 1, typeof step === 'number' ? step + 1 : undefined);
    else {
      if (step === undefined && steps.length > 0) steps.splice(-1, 1, quote ? token.slice(1, -1) : token);
      const isOnTrail = steps.every((each, at) => each === trail[at]);
      if (isOnTrail && steps.length > best.depth) best = { depth: steps.length, offset };
      if (token === '{' || token === '[') steps.push(token === '[' ? 0 : undefined);
    }
  }
  const lines = text.slice(0, best.offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}
