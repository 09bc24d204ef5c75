// The page's end of worker.js.
import { prepareBlocking } from 'cairnfs';

/** Starts the worker, and gives a function that runs one of its actions. `onChange` follows every tab's commits. */
export async function connect(onChange) {
  await prepareBlocking();
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  worker.addEventListener('message', onChange);
  const failure = new Promise((resolve) => {
    worker.addEventListener('error', ({ message = 'The database did not load.' }) => resolve({ error: { message } }));
  });

  return async (action, argument) => {
    const { port1, port2 } = new MessageChannel();
    const reply = new Promise((resolve) => port1.addEventListener('message', ({ data }) => resolve(data)));
    port1.start();
    worker.postMessage({ action, argument }, [port2]);
    const { value, error } = await Promise.race([reply, failure]);
    port1.close();
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return value;
  };
}
