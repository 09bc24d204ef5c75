import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from './fixtures/ide.ts';
import { button, enlargeTools, exportTo, run, screenOf, tab, taskLog } from './fixtures/ide-user.ts';

test('the terminal runs commands, shows names and content as text, and agrees with git', async ({ ide, scratch }) => {
  const page = await ide.open();
  await enlargeTools(page);
  const { keyboard } = page;

  const making = `mkdir -p t/"a b" && cd t && echo 'one  two' > "a b/日本.txt"; echo 😀 >> a*/*.txt; pwd`;
  expect(await run(page, making)).toBe('/project/t');
  expect(String(await ide.read(page, 't/a b/日本.txt'))).toBe('one  two\n😀\n');
  expect(await run(page, 'cp -r a\\ b c; mv c d; touch d/e; rm d/e; find . -type f; du -sb d')).toMatch(
    /^\.\/a b\/日本.txt\n\.\/d\/日本.txt\n14 +d$/,
  );
  expect((await run(page, 'cat no > d/日本.txt || rm d; rm -rf ~; cat d/*')).split('\n')).toEqual([
    'cat: /project/t/no: no such file or directory',
    'rm: d is a directory. Use rm -r',
    'rm: /project is the project itself',
    'one  two',
    '😀',
  ]);

  await ide.write(page, { 't/d/\x1b[2J\n': '\x1b]0;title\x07\n' });
  expect(await run(page, 'ls -1 d; cat d/*J?')).toBe('^[[2J^J\n日本.txt\n^[]0;title^G');

  await keyboard.type('sleep 600\n');
  await expect(page.locator('.terminal-panel')).toHaveAttribute('aria-busy', 'true');
  await keyboard.press('Control+c');
  await keyboard.type('ca');
  await keyboard.press('Tab');
  await keyboard.type('a');
  for (const key of ['Tab', 'Tab', 'Enter']) await keyboard.press(key);
  await expect.poll(() => screenOf(page)).toContain('~/t $ cat a\\ b/日本.txt');

  await run(page, 'cd; rm -r t; git init; git config user.name Ada; git add .; git commit -m one');
  await run(
    page,
    'mv tasks.jsox t; git add .; echo >> t; rm tasks/watch.js; mkdir n; touch n/a src/b; git rm README.md',
  );
  const status = await run(page, 'git status --porcelain');
  const log = await run(page, 'git log');
  await exportTo(page, scratch);
  const git = (...args: string[]) => String(execFileSync('git', args, { cwd: join(scratch, 'project') })).trimEnd();
  expect([status, log]).toEqual([git('status', '--porcelain'), git('log')]);
  expect(status.split('\n')).toHaveLength(5);
});

test('tasks get their settings, restart, stop, and refuse a cycle', async ({ ide }) => {
  const page = await ide.open();
  await tab(page, 'Tasks').click();
  await button(page, 'Start watch').click();
  await expect(taskLog(page)).toHaveText('Watching /project\n', { timeout: 20_000 });
  await ide.write(page, {
    'src/<b>.txt': 'beside',
    'flaky.js': `
      import { appendFileSync, readFileSync } from 'node:fs';
      appendFileSync('tries', '.');
      if (readFileSync('tries').length < 2) throw new Error('<i>not yet</i>');
      setTimeout(() => fs.readFile('<b>.txt', 'utf8', (_, text) => console.log(process.argv[2], process.env.N, text)), 50);`,
    'spin.js': "console.log('spinning'); for (;;);",
    'tasks.jsox': `{ tasks: [
      { name: "flaky", script: "flaky.js", args: ["a b"], env: { N: 1 }, work: "src", restart: true },
      { name: "spin", script: "spin.js" },
      { name: "lost", script: "nothing.js" },
      { name: "after", script: "spin.js", dependsOn: ["lost"] },
    ] }`,
  });
  await expect(taskLog(page)).toContainText('rename src/<b>.txt');
  await button(page, 'Stop watch').click();

  await button(page, 'Start flaky').click();
  await expect(taskLog(page)).toContainText(
    /^Error: <i>not yet<\/i>\n.*flaky\.js:4:[^]*Restarting in 0.5 s.\na b 1 beside\nDone in/,
    { timeout: 20_000 },
  );

  await button(page, 'Start spin').click();
  await expect(taskLog(page)).toHaveText('spinning\n');
  await button(page, 'Stop spin').click();
  await expect(taskLog(page)).toContainText('Stopped.');

  await button(page, 'Start after').click();
  await expect(taskLog(page)).toHaveText('Not started, because lost failed.\n');
  await button(page, /^lost failed/).click();
  await expect(taskLog(page)).toContainText('There is no script nothing.js.');

  const cycle =
    '{ tasks: [\n{ name: "a", script: "a.js", dependsOn: ["b"] },\n{ name: "b", script: "b.js", dependsOn: ["a"] } ] }';
  await ide.write(page, { 'tasks.jsox': cycle });
  await expect(page.getByText('tasks.jsox:3:42: dependency cycle: a → b → a')).toBeVisible();
  await expect(button(page, 'Start spin')).toBeDisabled();
});
