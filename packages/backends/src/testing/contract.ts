import type { ContractCase, Subject } from './subject.ts';

/** The cases that a backend must pass. They need no test runner, so they also run in a page. */
export function driverContract(_subject: Subject): ContractCase[] {
  throw new Error('The contract has no cases yet');
}
