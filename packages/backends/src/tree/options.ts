import { invalidType, outOfRange } from '@cairnfs/core';

/** Checks an option that is a whole number, `Infinity`, or not given. */
export function requireCount(name: string, value: number | undefined, least: number): void {
  if (value === undefined) return;
  if (typeof value !== 'number') throw invalidType(name, 'of type number', value);
  if (!(value >= least) || Math.floor(value) !== value) throw outOfRange(name, `an integer >= ${least}`, value);
}
