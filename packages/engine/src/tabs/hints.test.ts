import { expect, onTestFinished, test, vi } from 'vitest';
import { platformClock } from './environment.ts';
import { sparingChannel } from './hints.ts';

test('a run of commits is announced at its start and after its end, and other hints at once', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const posted = [];
  const channel = sparingChannel(
    { post: (hint) => posted.push(hint), close: () => posted.push('closed') },
    platformClock,
  );
  for (const hint of ['committed', 'committed', 'want-lease', 'committed']) channel.post(hint);
  expect(posted.splice(0)).toEqual(['committed', 'want-lease']);
  vi.runAllTimers();
  expect(posted.splice(0)).toEqual(['committed']);
  for (const hint of ['committed', 'committed']) channel.post(hint);
  channel.close();
  vi.runAllTimers();
  expect(posted).toEqual(['committed', 'committed', 'closed']);
});
