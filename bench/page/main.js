// One page load runs one phase, posts its figures, and goes where the answer says. No automation is attached to the
// browser, since a debugger delays the start of every worker.

const query = new URLSearchParams(location.search);
const [contender, { phases }] = await Promise.all([
  import(`/contenders/${query.get('contender')}.js`),
  import(`/suites/${query.get('suite')}.js`),
]);
const phase = Number(query.get('phase'));
const figures = {};
const opened = [];
const post = async (path, body) => (await fetch(path, { method: 'POST', body: JSON.stringify(body) })).json();

const tools = {
  async open(name = 'bench') {
    opened.push(await contender.open(name));
    return opened.at(-1);
  },
  /** `finish` is what makes a library's writes last, and is timed with them. */
  async time(name, action, finish) {
    const start = performance.now();
    const result = await action();
    await finish?.();
    figures[name] = performance.now() - start;
    return result;
  },
  note: (name, value) => (figures[name] = value),
  /** How far the browser's memory rose since the last time that this was asked. */
  memory: () => post('/memory', {}),
};

async function run() {
  await phases[phase](tools);
  for (const { close } of opened) await close?.();
}

const limit = Number(query.get('limit'));
const tooLong = new Promise((resolve) => limit > 0 && setTimeout(resolve, limit * 1000, `over ${limit} s`));
const stopped = await Promise.race([run().catch((error) => `failed: ${error.message}`), tooLong]);
location.replace(await post('/done', { figures, stopped, isLast: phase === phases.length - 1 }));
