/**
 * Runs calls one after the other on a draft, each in a fork that is kept only if the call succeeds.
 *
 * When a call misses, the calls behind it are run ahead as scouts, on forks that are thrown away, to learn what
 * they will miss. So a batch costs as many reads of the store as its deepest call, not as many as it has calls.
 */

import { preserve } from '../snapshots/preserve.ts';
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
    const context = new Context(fork, caller, call);
    const value = yield* call.run(context);
    if (fork.writes.size > 0) yield* preserve(context);
    draft.merge(fork);
    return { ok: true, value };
  } catch (error) {
    return { ok: false, error };
  }
}

/** A call that is run ahead of its turn, on a fork of the draft as it was then. */
interface Scout<T> {
  readonly fork: Draft;
  readonly step: Step<Outcome<T>>;
  outcome?: Outcome<T>;
}

/** Moves each scout on to its next miss, and adds that to `need`. One that reaches content goes no further. */
function advance<T>(scouts: Set<Scout<T>>, need: Need): Need {
  const records = new Set(need.records);
  const listings = new Set(need.listings);
  const slices: Slice[] = [...(need.slices ?? [])];
  let room = SCOUTED_BYTES;
  for (const scout of scouts) {
    const next = scout.step.next();
    if (next.done) scout.outcome = next.value;
    const missed = next.done ? undefined : next.value;
    if (!missed || missed.ids || missed.slices) scouts.delete(scout);
    for (const key of missed?.records ?? []) records.add(key);
    for (const prefix of missed?.listings ?? []) listings.add(prefix);
    for (const slice of missed?.slices ?? []) if ((room -= slice.end - slice.start) >= 0) slices.push(slice);
  }
  return { ...need, records: [...records], listings: [...listings], slices };
}

/** The calls behind one that fails and `stops` them are not run, and have no outcome. */
export async function runCalls<T>(
  session: Session,
  draft: Draft,
  calls: readonly Call<T>[],
  stops?: (index: number) => boolean,
): Promise<Outcome<T>[]> {
  const { caller } = session;
  const outcomes: Outcome<T>[] = [];
  const scouts = new Map<number, Scout<T>>();
  const moving = new Set<Scout<T>>();
  for (const [index, call] of calls.entries()) {
    const scout = scouts.get(index);
    if (scout) moving.delete(scout);
    // While nothing has been changed, a scout has seen just what the call would.
    let outcome = draft.isEmpty && scout?.fork.isEmpty ? scout.outcome : undefined;
    for (const step = attempt(draft, caller, call); !outcome;) {
      const next = step.next();
      if (next.done) {
        outcome = next.value;
        break;
      }
      if (scouts.size === 0 && !next.value.ids) {
        for (let at = index + 1; at < calls.length; at++) {
          const fork = draft.fork();
          moving.add(scouts.set(at, { fork, step: attempt(fork, caller, calls[at]!) }).get(at)!);
        }
      }
      await session.supply(moving.size > 0 ? advance(moving, next.value) : next.value);
    }
    outcomes.push(outcome);
    if (!outcome.ok && stops?.(index)) break;
  }
  return outcomes;
}

/** Runs one call on a draft, and throws its error. */
export async function runCall<T>(session: Session, draft: Draft, call: Call<T>): Promise<T> {
  return unwrap((await runCalls(session, draft, [call]))[0]!);
}
