export { simulate } from './schedule.ts';
export { newTally } from './tally.ts';
