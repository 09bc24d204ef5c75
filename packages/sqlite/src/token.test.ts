import { afterEach, expect, test, vi } from 'vitest';
import { canTestTokens, newToken } from './token.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Has the browser leave every request unanswered. Gives the URLs that were asked for. */
function silence() {
  const asked = [];
  vi.useFakeTimers();
  vi.stubGlobal(
    'XMLHttpRequest',
    class {
      open = (_method, url) => asked.push(url);
      send() {
        // With no limit this would never return.
        if (!this.timeout) return;
        vi.advanceTimersByTime(this.timeout);
        throw new DOMException('', 'TimeoutError');
      }
    },
  );
  return asked;
}

test('a token that gives no answer counts as live, and the next tries do not wait for it again', () => {
  const asked = silence();
  const token = newToken(true);
  const other = crypto.randomUUID();
  expect([token.isLive(other), token.isLive(other), asked.length]).toEqual([true, true, 1]);
  vi.advanceTimersByTime(60_000);
  expect([token.isLive(other), asked.length]).toEqual([true, 2]);
  token.end();
});

test('a browser that does not answer the first test is named, and the policy is not blamed', () => {
  silence();
  expect(canTestTokens).toThrow(expect.objectContaining({ code: 'EBUSY' }));
});
