/** A page's cache in front of an engine, with a port between them that takes its time and keeps its order. */

import { withPageCache } from '@cairnfs/bridge';
import type { Driver } from '@cairnfs/core';
import type { Store } from '@cairnfs/store';
import { type EngineOptions, openEngine } from '../open.ts';
import type { Tab } from './tab.ts';

export async function openCached(store: Store, options: EngineOptions, tab: Tab): Promise<Driver> {
  const { world } = tab;
  const direction = (): (() => Promise<void>) => {
    const queue = world.clock.queue();
    return () => new Promise((resolve) => queue(world.latency(), () => tab.run('user', resolve)));
  };
  const [there, back] = [direction(), direction()];
  let crossings = 0;
  const engine = await openEngine(store, options);
  const cross = <T>(action: () => Promise<T>): Promise<T> => {
    crossings++;
    return there().then(action).finally(back);
  };
  const port: Driver = {
    call: (request) => cross(() => engine.call(request)),
    watch: (listener) => engine.watch(listener),
    close: () => cross(() => engine.close()),
  };
  const cached = await withPageCache(async () => port, {}, tab.environment.now);
  return {
    call(request) {
      const before = crossings;
      const answer = cached.call(request);
      if (crossings === before) world.tally["call: answered by the page's cache"]++;
      return answer;
    },
    watch: (listener) => cached.watch(listener),
    close: () => cached.close(),
  };
}
