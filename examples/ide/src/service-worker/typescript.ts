import type { Transform } from 'cairnfs/sw';
import { initialize, type Message, transform } from 'esbuild-wasm';
import wasmURL from 'esbuild-wasm/esbuild.wasm?url';
import { isCompiled, type Problem, PROBLEMS_QUERY } from '../preview/problems.ts';
import { decode } from '../project/text.ts';

const MOST_REMEMBERED = 500;

type Compiler = (...file: Parameters<Transform>) => Promise<{ body: string; type: string } | undefined>;

interface Compiled {
  source: string;
  code: string;
  problems: Problem[];
}

function toProblem(path: string, { text, location }: Message): Problem {
  const { line = 1, column = 0, lineText = '' } = location ?? {};
  // esbuild counts bytes.
  const before = new TextDecoder().decode(new TextEncoder().encode(lineText).subarray(0, column));
  return { path, text, line, column: before.length, lineText };
}

/** A browser tells nobody the body of a script that fails to load, so a broken file is one that throws the reason. */
function broken(source: string, problems: Problem[]): Compiled {
  const message = problems.map(({ path, line, text }) => `${path.slice(1)}, line ${line}: ${text}`).join('\n');
  return { source, problems, code: `throw new SyntaxError(${JSON.stringify(message)});` };
}

async function compile(path: string, source: string): Promise<Compiled> {
  try {
    const loader = path.endsWith('x') ? 'tsx' : 'ts';
    const { code } = await transform(source, { loader, sourcefile: path, sourcemap: 'inline', logLevel: 'silent' });
    return { source, code, problems: [] };
  } catch (error) {
    const { errors }: { errors?: Message[] } = Object(error);
    if (!errors) throw error;
    const problems = errors.map((each) => toProblem(path, each));
    return broken(source, problems);
  }
}

/** The hook that turns TypeScript into JavaScript. The compiler is loaded with `load`, when it is first needed. */
export function typeScript(load: (url: string) => Promise<Response>): Compiler {
  const remembered = new Map<string, Compiled>();
  let starting: Promise<void> | undefined;

  async function start(): Promise<void> {
    const response = await load(wasmURL);
    if (!response.ok) throw new Error(`The compiler did not load: ${wasmURL} gave ${response.status}`);
    // A service worker cannot start a worker.
    await initialize({ wasmModule: await WebAssembly.compile(await response.arrayBuffer()), worker: false });
  }

  async function compileOnce(path: string, bytes: Uint8Array): Promise<Compiled> {
    const decoded = decode(bytes);
    if ('reason' in decoded)
      return broken('', [{ path, text: `It ${decoded.reason}`, line: 1, column: 0, lineText: '' }]);
    const known = remembered.get(path);
    if (known?.source === decoded.text) return known;
    await (starting ??= start()).catch((error: unknown) => {
      starting = undefined;
      throw error;
    });
    const compiled = await compile(path, decoded.text);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(path, compiled);
    return compiled;
  }

  return async ({ path, request, bytes }) => {
    if (!isCompiled(path)) return undefined;
    const { code, problems } = await compileOnce(path, await bytes());
    return new URL(request.url).search === PROBLEMS_QUERY
      ? { body: JSON.stringify(problems), type: 'application/json' }
      : { body: code, type: 'text/javascript' };
  };
}
