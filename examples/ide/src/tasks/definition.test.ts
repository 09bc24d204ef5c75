import { expect, test } from 'vitest';
import { toDefinitions } from './definition.ts';
import { locate } from './locate.ts';
import { inOrder } from './order.ts';

const tasksOf = (graph) => Object.entries(graph).map(([name, dependsOn]) => ({ name, dependsOn }));

test('a task comes once, after all that it needs, and nothing else comes', () => {
  const tasks = tasksOf({ ship: ['test', 'lint'], test: ['build'], lint: ['build'], build: [], other: [] });
  expect(inOrder(tasks, [tasks[0]]).map(({ name }) => name)).toEqual(['build', 'test', 'lint', 'ship']);
});

test.each([
  [{ a: ['a'] }, 'dependency cycle: a → a'],
  [{ top: ['a'], a: ['b'], b: ['c'], c: ['a'] }, 'dependency cycle: a → b → c → a'],
  [{ a: ['constructor'] }, 'the task "a" depends on "constructor", but no task has that name'],
])('%j has no order', (graph, message) => {
  expect(() => inOrder(tasksOf(graph))).toThrow(message);
});

test('numbers become text, and one dependency needs no list', () => {
  expect(toDefinitions({ tasks: [{ name: 'a', script: 's', args: [1], env: { ON: true }, dependsOn: 'b' }] })).toEqual([
    { name: 'a', script: 's', args: ['1'], env: { ON: 'true' }, work: '.', dependsOn: ['b'], restart: false },
  ]);
});

const text = (fields) => `{ // a "comment", [
  /* } */ "tasks": [
    { name: 'a,]', script: "a.js" },
    { ${fields} },
  ]
}`;

test.each([
  ['name: "b", script: "b.js", depends: []', 'the task "b" has the unknown field "depends"', 34],
  ['name: "b", args: [], env: {}', 'the task "b" needs the path of a file for "script"', 5],
  ['name: "b", script: "b.js", args: ["x", {}]', 'needs only text, numbers, true or false for "args"', 46],
  ['name: "b", script: "b.js", restart: "yes"', 'needs true or false for "restart"', 34],
  ['script: "b.js", name: "a,]"', 'two tasks are named "a,]"', 23],
  ['name: "b", script: "b.js", dependsOn: ["a,]", "b"]', 'dependency cycle: b → b', 53],
])('{ %s } is refused at its place', (fields, message, column) => {
  let error;
  try {
    inOrder(toDefinitions(new Function(`return ${text(fields)}`)()));
  } catch (thrown) {
    error = thrown;
  }
  expect(error.message).toContain(message);
  expect(locate(text(fields), error.trail)).toEqual({ line: 4, column });
});
