import { afterEach, expect, test, vi } from 'vitest';
import { BlockingLine } from './line.ts';
import { encodeReply, windowOf } from './reply-bytes.ts';

afterEach(() => vi.unstubAllGlobals());

/** Makes one call on a line whose relay, after the probe, answers with `statuses` in turn. `null` is the network. */
function callThrough(statuses) {
  const script = ['window', ...statuses];
  vi.stubGlobal('location', { origin: 'http://localhost' });
  vi.stubGlobal(
    'XMLHttpRequest',
    class {
      response = windowOf(encodeReply({ value: 'done' }), 0, 100).buffer;
      open() {}
      setRequestHeader() {}
      send() {}
      getResponseHeader = () => script.shift();
    },
  );
  const port = { postMessage: vi.fn() };
  const reply = new BlockingLine(port, () => new Error('dead')).call({ op: 'flush' });
  return { reply, sent: port.postMessage.mock.calls.length };
}

test('a call is sent once, and waits for as long as the host shows signs of life', () => {
  const trouble = Array.from({ length: 50 }, () => ['silent', null, 'silent', null, 'busy']).flat();
  expect(callThrough([...trouble, 'window'])).toEqual({ reply: { value: 'done' }, sent: 1 });
});

test('a host that stays silent is given up', () => {
  expect(() => callThrough([...Array(50).fill('silent'), 'window'])).toThrow('dead');
});
