import { bytes, inTurn, range, verify, verifyBytes } from '../data.js';

const CHUNK = 64 * 1024;
const CHUNKS = 2 ** 30 / CHUNK;
const template = bytes(CHUNK, 1);

function chunk(n) {
  const data = template.slice();
  new DataView(data.buffer).setUint32(0, n);
  return data;
}

/** Times `action`, and notes the most memory that the browser took meanwhile and the longest wait for this thread. */
async function watched({ time, note, memory }, name, action) {
  let [last, longest] = [performance.now(), 0];
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 4);
  await memory();
  [last, longest] = [performance.now(), 0];
  await time(name, action);
  clearInterval(timer);
  note(`${name}: longest pause of the page (ms)`, longest);
  note(`${name}: extra memory (MiB)`, await memory());
}

async function streamIn(tools) {
  const { volume } = await tools.open();
  await watched(tools, '1 GiB in', async () => {
    const stream = volume.fs.createWriteStream('/large');
    const once = (event) => new Promise((resolve) => stream.once(event, resolve));
    for (let n = 0; n < CHUNKS; n++) if (!stream.write(chunk(n))) await once('drain');
    stream.end();
    await once('close');
  });
}

async function streamOut(tools) {
  const { volume } = await tools.open();
  let n = 0;
  await watched(tools, '1 GiB out', async () => {
    for await (const data of volume.fs.createReadStream('/large')) {
      verify(data.readUInt32BE(0) === n, 'stream order');
      if (n++ % 256 === 0) verifyBytes(data, chunk(n - 1), 'stream content');
    }
  });
  verify(n === CHUNKS, 'stream length');
}

async function appends({ open, time }) {
  const { fs } = await open();
  const line = bytes(100, 2);
  for (const [path, what] of [
    ['/log', 'an empty file'],
    ['/large', 'the 1 GiB file'],
  ]) {
    for (const half of ['first', 'second']) {
      await time(`${half} 5,000 appends to ${what}`, () => inTurn(range(5000), () => fs.appendFile(path, line)));
    }
  }
  verify((await fs.stat('/log')).size === 1e6, 'appends');
  await fs.unlink('/large');
}

export const phases = [streamIn, streamOut, appends];
