/**
 * Runs calls one after the other on a draft, each in a fork that is kept only if the call succeeds.
 *
 * When a call misses, the calls behind it are run ahead as scouts, on forks that are thrown away, to learn what
 * they will miss. So a batch costs as many reads of the store as its deepest call, not as many as it has calls.
 */

import { type Call, type Caller, Context } from '../state/context.ts';
import type { Draft } from '../state/draft.ts';
import type { Need, Slice, Step } from '../state/view.ts';
import type { Session } from './session.ts';

/** The most content that scouts ask for in one read. */
const SCOUTED_BYTES = 16 * 1024 * 1024;

export type Outcome<T = unknown> = { ok: true; value: T } | { ok: false; error: unknown };

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.ok) return outcome.value;
  throw outcome.error;
}

/** One call on a fork of `draft`. An error of the call's own is its outcome. */
export function* attempt<T>(draft: Draft, caller: Caller, call: Call<T>): Step<Outcome<T>> {
  const fork = draft.fork();
  try {
    const value = yield* call.run(new Context(fork, caller, call));
    draft.merge(fork);
    return { ok: true, value };
  } catch (error) {
    return { ok: false, error };
  }
}

/** Moves each scout on to its next miss, and adds that to `need`. A scout ends when it reaches content. */
function scout(scouts: Map<number, Step<unknown>>, current: number, need: Need): Need {
  const records = new Set(need.records);
  const listings = new Set(need.listings);
  const slices: Slice[] = [...(need.slices ?? [])];
  let room = SCOUTED_BYTES;
  for (const [index, step] of scouts) {
    const next = index > current ? step.next() : undefined;
    const missed = next && !next.done ? next.value : undefined;
    if (!missed || missed.ids || missed.slices) scouts.delete(index);
    for (const key of missed?.records ?? []) records.add(key);
    for (const prefix of missed?.listings ?? []) listings.add(prefix);
    for (const slice of missed?.slices ?? []) if ((room -= slice.end - slice.start) >= 0) slices.push(slice);
  }
  return { ...need, records: [...records], listings: [...listings], slices };
}

/** The calls behind one whose error `stops` them are not run, and have no outcome. */
export async function runCalls<T>(
  session: Session,
  draft: Draft,
  calls: readonly Call<T>[],
  stops?: (error: unknown, index: number) => boolean,
): Promise<Outcome<T>[]> {
  const { caller } = session;
  const outcomes: Outcome<T>[] = [];
  let scouts: Map<number, Step<unknown>> | undefined;
  for (const [index, call] of calls.entries()) {
    const step = attempt(draft, caller, call);
    let next = step.next();
    for (; !next.done; next = step.next()) {
      if (!next.value.ids) scouts ??= new Map(calls.map((later, at) => [at, attempt(draft.fork(), caller, later)]));
      await session.supply(scouts ? scout(scouts, index, next.value) : next.value);
    }
    outcomes.push(next.value);
    if (!next.value.ok && stops?.(next.value.error, index)) break;
  }
  return outcomes;
}

/** Runs one call on a draft, and throws its error. */
export async function runCall<T>(session: Session, draft: Draft, call: Call<T>): Promise<T> {
  return unwrap((await runCalls(session, draft, [call]))[0]!);
}
