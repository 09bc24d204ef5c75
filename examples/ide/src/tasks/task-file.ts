/** Reads `tasks.jsox`. */

import { type FileSystem, path } from 'cairnfs';
import { readJSOX } from 'cairnfs/objects';
import { type Definition, DefinitionError, toDefinitions } from './definition.ts';
import { encodingOf } from './encoding.ts';
import { locate } from './locate.ts';
import { inOrder } from './order.ts';

export const TASK_FILE = 'tasks.jsox';

export interface Problem {
  /** Starts with the file, line and column. */
  message: string;
  line: number;
  column: number;
}

/** A file that is missing or empty has no tasks. */
export async function readTasks(fs: FileSystem, root: string): Promise<Definition[] | Problem> {
  const file = path.join(root, TASK_FILE);
  try {
    const values: unknown[] = [];
    await readJSOX(fs, file, (value) => values.push(value));
    if (values.length > 1) throw new DefinitionError('the file must hold one value, like { tasks: [ … ] }', []);
    const definitions = values.flatMap(toDefinitions);
    inOrder(definitions);
    return definitions;
  } catch (error) {
    if (error instanceof DefinitionError) {
      const bytes = await fs.promises.readFile(file).catch(() => new Uint8Array());
      const { line, column } = locate(new TextDecoder(encodingOf(bytes)).decode(bytes), error.trail);
      return { message: `${TASK_FILE}:${line}:${column}: ${error.message}`, line, column };
    }
    const { code, message, line = 1, column = 1 } = error as Error & { code?: string; line?: number; column?: number };
    if (code === 'ENOENT') return [];
    const complaint = message
      .replace(`${file}:${line}:${column}: `, '')
      .replace(/If the file is in another.*/, 'Save it as UTF-8');
    return { message: `${TASK_FILE}:${line}:${column}: ${complaint}`, line, column };
  }
}
