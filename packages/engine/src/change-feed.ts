/** Hands committed changes to watchers. They come from the change log; a hint only makes the engine look sooner. */

import type { ChangeListener } from '@cairnfs/core';
import type { Commit } from './commit/replica.ts';
import type { Session } from './commit/session.ts';
import type { Scheduler } from './scheduler.ts';

/** How often a watched volume is looked at, in case a hint was lost. */
const POLL_MS = 1000;

interface Watcher {
  readonly listener: ChangeListener;
  readonly since: number;
  readonly hearsOwn: (() => boolean) | undefined;
  isLive: boolean;
}

export class ChangeFeed {
  /** Until the engine has caught up, a watcher hears only what other engines have committed `since` it began. */
  readonly #watchers = new Set<Watcher>();
  readonly #session: Session;
  readonly #scheduler: Scheduler;
  #isLookQueued = false;
  #cancelPoll: (() => void) | undefined;

  constructor(session: Session, scheduler: Scheduler) {
    this.#session = session;
    this.#scheduler = scheduler;
    session.replica.listeners.add((commit) => this.#publish(commit));
  }

  /**
   * The watcher hears the engine's own commits of the work that is queued after it. A driver that stores its calls later
   * than it was given them says with `hearsOwn` whether the commit being made is of calls that came after the watcher.
   */
  watch(listener: ChangeListener, since?: number, hearsOwn?: () => boolean): () => void {
    // An idle engine looks at once, so nothing can come between.
    since ??= this.#scheduler.isIdle ? Infinity : this.#session.environment.timeOfDay();
    const watcher = { listener, isLive: false, since, hearsOwn };
    this.#watchers.add(watcher);
    this.#look(() => (watcher.isLive = true));
    return () => {
      this.#watchers.delete(watcher);
      if (this.#watchers.size === 0) this.#cancelPoll?.();
    };
  }

  #publish({ changes, isOwn, timeMs = Infinity }: Commit): void {
    if (changes.length === 0) return;
    for (const watcher of this.#watchers) {
      const isNews = isOwn ? (watcher.hearsOwn?.() ?? watcher.isLive) : watcher.isLive || timeMs >= watcher.since;
      if (!isNews) continue;
      // A listener runs outside the commit, so that it can neither break one nor see one half done.
      queueMicrotask(() => this.#watchers.has(watcher) && watcher.listener(changes));
    }
  }

  hint(): void {
    if (this.#watchers.size > 0 && !this.#isLookQueued) this.#look(() => {});
  }

  close(): void {
    this.#watchers.clear();
    this.#cancelPoll?.();
  }

  #look(then: () => void): void {
    const { replica } = this.#session;
    // The next look to end may have begun before now. The one after it has not, so many new watchers share two.
    const enough = replica.looks + 2;
    this.#isLookQueued = true;
    const looking = this.#scheduler.alone(async () => {
      this.#isLookQueued = false;
      this.#cancelPoll?.();
      if (this.#watchers.size > 0) this.#cancelPoll = this.#session.environment.after(POLL_MS, () => this.hint());
      if (replica.looks >= enough) then();
      else await this.#session.look().finally(then);
    });
    // The next poll tries again, and the engine reports a volume that has gone.
    looking.catch(() => {});
  }
}
