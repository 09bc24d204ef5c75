/** What the preview and the service worker agree on. */

/** With this query, a TypeScript file's URL gives its `Problem[]` as JSON. */
export const PROBLEMS_QUERY = '?problems';

export interface Problem {
  /** Below the project, from `/`. */
  path: string;
  text: string;
  line: number;
  column: number;
  lineText: string;
}

export function isCompiled(path: string): boolean {
  return /\.(m?ts|tsx)$/.test(path);
}
