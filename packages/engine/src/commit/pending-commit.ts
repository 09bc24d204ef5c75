/**
 * Gets one commit into a store whose writes can fail, so that it applies at most once.
 *
 * A write that the store rejects may have applied, or may apply at any later time while the commit's generation is
 * free. Every write of the commit claims that generation and carries the commit's token. So after a rejection the
 * outcome is known only once the generation is taken: the token in the change log then says by which commit.
 */

import { isFsError } from '@cairnfs/core';
import type { Write } from '@cairnfs/store';
import { damagedJournal, isFatal, isTimeout, outcomeUnknown, Stale, TRIES } from './faults.ts';

/** What a pending commit needs of its replica. */
export interface CommitTarget {
  write(write: Write): Promise<boolean>;
  /** Catches up, calling `recognise` with each commit. Gives whether the generation had moved. */
  refresh(): Promise<boolean>;
  /** The write of a commit that changes nothing, in the same generation. */
  fence(): Write;
}

export class PendingCommit {
  readonly #token: string;
  readonly #onStored: () => void;
  readonly #target: CommitTarget;
  /** Why the store last rejected a write that may apply all the same. */
  #doubt: { cause: unknown } | undefined;
  #isInLog = false;
  #hasLogGap = false;

  constructor(token: string, onStored: () => void, target: CommitTarget) {
    this.#token = token;
    this.#onStored = onStored;
    this.#target = target;
  }

  /** Whether a commit in the change log is this one. */
  recognise(token: string): boolean {
    if (token !== this.#token) return false;
    this.#isInLog = true;
    this.#onStored();
    return true;
  }

  /** The change log has been trimmed past this commit's generation, and cannot say who took it. */
  noteGap(): void {
    this.#hasLogGap = true;
  }

  /**
   * Stores the commit with `append`, or without one as a checkpoint. Gives the write that applied, or nothing if the
   * commit was found in the change log. An error means that it was not stored and never will be, unless `isInDoubt`.
   */
  async store(append: Write | undefined, checkpoint: () => Write): Promise<Write | undefined> {
    let write = append ?? checkpoint();
    for (let tries = 1; ; tries++) {
      try {
        if (await this.#target.write(write)) return write;
      } catch (error) {
        if (isFatal(error)) throw error;
        if (isTimeout(error)) throw outcomeUnknown(error);
        if (isFsError(error, 'ENOSPC')) {
          if (!write.room) return this.#giveUp(error);
          // A checkpoint sets no room aside, and so may fit.
          write = checkpoint();
          continue;
        }
        this.#doubt = { cause: error };
        if (await this.#isGenerationTaken()) return this.#requireStored(new Stale());
        if (tries >= TRIES) return this.#giveUp(error);
        continue;
      }
      return this.#requireStored((await this.#isGenerationTaken()) ? new Stale() : damagedJournal());
    }
  }

  /** Fails with `error`, after taking the generation with an empty commit, so that no rejected write can still apply. */
  async #giveUp(error: unknown): Promise<undefined> {
    if (!this.#doubt) throw error;
    const isFenced = await this.#target.write(this.#target.fence()).catch(() => false);
    if (isFenced) {
      // The replica takes in the fence as it would any commit. If it cannot now, its next look does.
      await this.#target.refresh().catch(() => {});
      throw error;
    }
    if (await this.#isGenerationTaken()) return this.#requireStored(error);
    throw outcomeUnknown(this.#doubt.cause);
  }

  async #isGenerationTaken(): Promise<boolean> {
    try {
      return await this.#target.refresh();
    } catch (error) {
      if (isFatal(error) || !this.#doubt) throw error;
      if (this.#isInLog) return true;
      throw outcomeUnknown(isTimeout(error) ? error : this.#doubt.cause);
    }
  }

  /** The generation is taken. Throws `otherwise` if it was by another commit. */
  #requireStored(otherwise: unknown): undefined {
    if (this.#isInLog) return undefined;
    throw this.#doubt && this.#hasLogGap ? outcomeUnknown(this.#doubt.cause) : otherwise;
  }
}
