/**
 * One install or sweep at a time has an app's volume, in all tabs and workers. An install may rightly take an hour, so
 * a waiter asks whether the holder still runs, and gives up only on one that is silent, as a frozen tab is.
 */
import { fsError, requestLock } from '@cairnfs/core';

const ASK_MS = 5000;
/** Silence is counted in questions, not by the clock, so that a machine that has slept blames nobody. */
const SILENT_ASKS = 12;

let lastInThread: Promise<unknown> = Promise.resolve();

async function withWebLock<T>(name: string, work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  signal?.throwIfAborted();
  const waiting = new AbortController();
  const giveUp = (): void => waiting.abort(signal?.reason);
  const channel = new BroadcastChannel(name);
  let isHolder = false;
  let silentAsks = 0;
  channel.addEventListener('message', ({ data }) => {
    if (data === 'running') silentAsks = 0;
    else if (isHolder) channel.postMessage('running');
  });
  const timer = setInterval(() => {
    if (++silentAsks < SILENT_ASKS) return channel.postMessage('waiting');
    waiting.abort(fsError('EBUSY', { detail: 'another tab or worker is installing this app, and does not answer' }));
  }, ASK_MS);
  signal?.addEventListener('abort', giveUp);
  try {
    return await requestLock(navigator.locks, name, { signal: waiting.signal }, () => {
      isHolder = true;
      clearInterval(timer);
      return work();
    });
  } catch (error) {
    // Older browsers reject with an `AbortError` whatever the reason was.
    throw !isHolder && waiting.signal.aborted ? waiting.signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', giveUp);
    clearInterval(timer);
    channel.close();
  }
}

/** `signal` ends the wait for the lock. */
export function withAppLock<T>(volume: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  if (navigator.locks) return withWebLock(`cairnfs-install:${volume}`, work, signal);
  const result = lastInThread.then(work);
  lastInThread = result.catch(() => {});
  return result;
}
