import type { Channel, Environment, Hint } from './environment.ts';

/** A broadcast costs a tenth of a small commit, so commits within this time share one. */
const SHARED_MS = 10;

/** A channel on which a run of commits is announced now and then, and always after the last. */
export function sparingChannel(channel: Channel, { after }: Pick<Environment, 'after'>): Channel {
  let cancelRest: (() => void) | undefined;
  let isOwed = false;

  function post(hint: Hint): void {
    if (hint === 'committed') {
      isOwed = cancelRest !== undefined;
      if (isOwed) return;
      cancelRest = after(SHARED_MS, () => {
        cancelRest = undefined;
        if (isOwed) post(hint);
      });
    }
    channel.post(hint);
  }

  function close(): void {
    cancelRest?.();
    if (isOwed) channel.post('committed');
    channel.close();
  }

  return { post, close };
}
