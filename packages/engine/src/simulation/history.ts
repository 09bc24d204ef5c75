/** What the users asked and were told, and the search for one order of it all that the model agrees with. */

import { type Action, type Answer, apply, DONE, EMPTY, fingerprint, type State } from './model.ts';

export interface Step {
  readonly action: Action;
  /** Absent if it was never heard. */
  answer?: Answer;
}

/** A call, or a whole transaction. It takes place at one moment between its stamps. */
export interface Entry {
  readonly tab: string;
  readonly steps: Step[];
  /** The call before it on its handle. */
  readonly previous: Entry | undefined;
  readonly start: number;
  end: number;
  /** For one in doubt, `end` is when the store had done with it, and this is the latest that it may take effect. */
  latestEnd?: number;
  /** `none`: it was refused or rolled back, so only its answers count. */
  effect: 'applied' | 'none' | 'maybe';
}

/** An entry in its place, with the state that it met. */
export interface Placed {
  readonly entry: Entry;
  readonly state: State;
  readonly isSkipped: boolean;
}

/** The state after an entry, unless it would have been told something else. */
function replay(state: State, { steps, effect }: Entry): State | undefined {
  let next = state;
  for (const { action, answer } of steps) {
    const [after, expected] = apply(next, action);
    if (answer !== undefined && answer !== expected) return undefined;
    next = after;
  }
  return effect === 'none' ? state : next;
}

const LOOKS = new Set<Action['op']>(['read', 'readFile', 'readdir', 'stat', 'fstat', 'close', 'peek', 'diff']);

/** Whether an entry that was told these answers leaves every state as it is. */
const onlyLooks = ({ steps, effect }: Entry): boolean =>
  effect === 'none' ||
  steps.every(({ action, answer }) => LOOKS.has(action.op) || (answer !== undefined && answer !== DONE));

/** Gives a whole order if there is one, and otherwise the longest beginning. `entries` are in order of their start. */
export function linearize(entries: readonly Entry[]): readonly Placed[] {
  const order: Placed[] = [];
  const placed = new Set<Entry>();
  const deadEnds = new Set<string>();
  let longest: Placed[] = [];

  const tryNext = (next: Placed, after: State): boolean => {
    order.push(next);
    placed.add(next.entry);
    if (search(after)) return true;
    if (order.length > longest.length) longest = [...order];
    order.pop();
    placed.delete(next.entry);
    return false;
  };

  const search = (state: State): boolean => {
    if (order.length === entries.length) return true;
    const ready: Entry[] = [];
    let horizon = Infinity;
    for (const entry of entries) {
      if (entry.start > horizon) break;
      if (placed.has(entry)) continue;
      horizon = Math.min(horizon, entry.end);
      if (!entry.previous || placed.has(entry.previous)) ready.push(entry);
    }
    // Placing one that changes nothing, as soon as it fits, can close no door.
    const look = ready.find((entry) => onlyLooks(entry) && replay(state, entry));
    if (look) return tryNext({ entry: look, state, isSkipped: look.effect === 'maybe' }, state);

    const key = (): string => entries.map((entry) => Number(placed.has(entry))).join('') + fingerprint(state);
    if (deadEnds.size > 0 && deadEnds.has(key())) return false;
    for (const entry of ready.toSorted((a, b) => a.end - b.end)) {
      const after = replay(state, entry);
      if (entry.effect === 'maybe' && tryNext({ entry, state, isSkipped: true }, state)) return true;
      if (after && tryNext({ entry, state, isSkipped: false }, after)) return true;
    }
    deadEnds.add(key());
    return false;
  };

  return search(EMPTY) ? order : longest;
}

export function describeEntry({ tab, start, end, effect, steps }: Entry): string {
  const calls = steps.map(({ action, answer }) => `${Object.values(action).join(' ')} -> ${answer ?? '?'}`);
  return `${tab} ${start}..${end} ${effect}: ${calls.join('; ').replaceAll(/\0+/g, (run) => `<${run.length} zero>`)}`;
}
