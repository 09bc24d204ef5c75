import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { toDefinitions } from './definition.ts';
import { Supervisor } from './supervisor.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function supervise(fields) {
  const workers = new Map();
  const starts = [];
  const launch = ({ name }, listener) => {
    starts.push(name);
    workers.set(name, listener);
    return () => workers.delete(name);
  };
  const supervisor = new Supervisor(launch, () => {});
  const tasks = Object.entries(fields).map(([name, rest]) => ({ name, script: 's', ...rest }));
  supervisor.define(toDefinitions({ tasks }));
  const states = () => supervisor.tasks.map(({ state }) => state);
  const exit = (name, code) => workers.get(name)({ type: 'exit', code });
  return { supervisor, first: supervisor.tasks[0], workers, starts, states, exit };
}

test('a task waits until each dependency is done or ready', () => {
  const { supervisor, first, workers, states, exit } = supervise({ a: { dependsOn: ['b', 'c'] }, b: {}, c: {} });
  supervisor.start(first);
  exit('b', 0);
  expect(states()).toEqual(['waiting', 'done', 'running']);
  workers.get('c')({ type: 'ready' });
  expect(states()).toEqual(['running', 'done', 'running']);
});

test('a failure keeps all that depends on it from starting', () => {
  const { supervisor, first, starts, states, exit } = supervise({
    a: { dependsOn: 'b' },
    b: { dependsOn: 'c' },
    c: {},
  });
  supervisor.start(first);
  exit('c', 2);
  expect([starts, states(), first.detail]).toEqual([['c'], ['failed', 'failed', 'failed'], 'b failed']);
});

test('restarts back off, start afresh after a long run, and end with Stop', () => {
  const { supervisor, first, starts, exit } = supervise({ a: { restart: true } });
  const failAndWait = () => {
    const from = Date.now();
    exit('a', 1);
    vi.runOnlyPendingTimers();
    return Date.now() - from;
  };
  supervisor.start(first);
  expect(Array.from({ length: 8 }, failAndWait)).toEqual([500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000]);
  vi.advanceTimersByTime(30_000);
  expect(failAndWait()).toBe(500);
  exit('a', 1);
  supervisor.stop(first);
  vi.runAllTimers();
  expect([first.state, starts.length]).toEqual(['stopped', 10]);
});

test('a task that leaves the file while it runs can still be stopped', () => {
  const { supervisor, first, workers, states } = supervise({ a: {} });
  supervisor.start(first);
  supervisor.define([]);
  expect(states()).toEqual(['running']);
  supervisor.stop(first);
  expect([states(), workers.size]).toEqual([[], 0]);
});
