import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { answerBlocking } from './outbox.ts';
import { BEAT_MS, CELL_BYTES, PULSE_CELL } from './protocol.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const deliver = (target, data) => target.dispatchEvent(new MessageEvent('message', { data }));

/** A host whose calls end when the test says. */
function hostOn(way) {
  const port = new EventTarget();
  let finish;
  answerBlocking(port, way, () => new Promise((resolve) => (finish = resolve)));
  return { signal: (data) => deliver(port, data), finish: () => finish({ value: 1 }) };
}

test('the relay hears "busy" only of a call that the host is carrying out', async () => {
  const heard = [];
  const channel = Object.assign(new EventTarget(), { postMessage: ({ status }) => heard.push(status) });
  vi.stubGlobal('BroadcastChannel', function () {
    return channel;
  });
  const { signal, finish } = hostOn({ secret: 's' });
  const ask = async (call) => {
    deliver(channel, { id: 'id', client: 'client', call, offset: 0 });
    await vi.advanceTimersByTimeAsync(BEAT_MS);
    return heard.splice(0).at(-1);
  };
  expect(await ask(1)).toBeUndefined();
  signal({ blocking: 'call', call: 1 });
  expect([await ask(1), await ask(2)]).toEqual(['busy', undefined]);
  finish();
  expect(await ask(1)).toBe('window');
  signal({ blocking: 'forget' });
  expect(await ask(1)).toBeUndefined();
});

test('in shared memory, a ping is answered only for a call that the host is carrying out', () => {
  const memory = new SharedArrayBuffer(CELL_BYTES + 100);
  const { signal } = hostOn({ memory });
  const pulseAfterPing = (call) => (signal({ blocking: 'ping', call }), new Int32Array(memory)[PULSE_CELL]);
  expect(pulseAfterPing(1)).toBe(0);
  signal({ blocking: 'call', call: 1 });
  expect([pulseAfterPing(1), pulseAfterPing(2)]).toEqual([1, 1]);
});
