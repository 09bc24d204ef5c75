import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures/ide.ts';
import {
  answer,
  button,
  code,
  exportTo,
  importZip,
  insertText,
  preview,
  retype,
  row,
  run,
  tab,
  taskLog,
} from './fixtures/ide-user.ts';

const titled = (title: string) =>
  `const title: string = '${title}';\ndocument.querySelector('h1')!.textContent = title;`;

test('a new user edits, commits, runs a task, breaks and restores, exports, and goes on offline in two tabs', async ({
  ide,
  profile,
  scratch,
}) => {
  test.setTimeout(120_000);
  const page = await ide.open(profile);
  const heading = preview(page).getByRole('heading');
  await expect(heading).toHaveText('Leave a mark', { timeout: 30_000 });

  await test.step('edit and preview', async () => {
    await retype(page, titled('Édité'));
    await expect(heading).toHaveText('Édité');
  });

  await test.step('commit', async () => {
    expect(await run(page, 'git init && git add . && git commit -m "First ✓"')).toMatch(
      /\(root-commit\) \w{7}\] First ✓/,
    );
    expect(await run(page, 'git status; git log --oneline')).toMatch(/working tree clean\n\w{7} First ✓$/);
  });

  await test.step('run a task after the one that it depends on', async () => {
    await tab(page, 'Tasks').click();
    await button(page, 'Start report').click();
    await expect(taskLog(page)).toContainText(/ 2 src\/main\.ts\n[^]*lines in all\nDone in/, { timeout: 20_000 });
    await expect(row(page, 'build')).toBeVisible();
  });

  await test.step('snapshot, break and restore', async () => {
    await tab(page, 'History').click();
    await page.getByLabel('Name of the snapshot').fill('good');
    await button(page, 'Take snapshot').click();
    await expect(page.getByText('Nothing has changed since.')).toBeVisible();
    await retype(page, 'const = broken;');
    await expect(button(page, 'src/main.ts, line 1')).toBeVisible();
    await run(page, 'rm style.css');
    await expect(button(page, /^style\.css ?removed$/)).toBeVisible();
    await button(page, /^src\/main\.ts ?modified$/).click();
    await expect(page.getByRole('dialog')).toContainText(/Édité[^]*const = broken/);
    await answer(page, 'Close');
    await button(page, 'Restore').click();
    await answer(page, 'Restore');
    await expect(code(page)).toContainText('Édité');
    await expect(button(page, 'src/main.ts, line 1')).toBeHidden();
    await expect(heading).toHaveText('Édité');
  });

  await test.step('export, for unzip and git to read', async () => {
    await exportTo(page, scratch);
    const git = (...args: string[]) => String(execFileSync('git', args, { cwd: join(scratch, 'project') }));
    expect(readFileSync(join(scratch, 'project/src/main.ts'), 'utf8')).toBe(titled('Édité'));
    expect([git('fsck', '--strict'), git('log', '--format=%s'), git('status', '-s')]).toEqual([
      '',
      'First ✓\n',
      '?? build/\n',
    ]);
  });

  await test.step('go offline, restart, and open a second tab', async () => {
    await expect(page.getByText('Works offline')).toBeVisible({ timeout: 30_000 });
    await ide.server.stop();
    await page.reload();
    await expect(heading).toHaveText('Édité');
    await profile.restart();
    const [first, second] = [await ide.open(profile), await ide.open(profile)];
    await retype(second, titled('Offline'));
    await expect(code(first)).toContainText('Offline');
    await expect(preview(first).getByRole('heading')).toHaveText('Offline', { timeout: 20_000 });
    expect(await run(second, 'git status -s src')).toBe(' M src/main.ts');
    await tab(second, 'Tasks').click();
    await button(second, 'Start count').click();
    await expect(taskLog(second)).toContainText(/^Counted \d+ files\.\nDone in/, { timeout: 20_000 });
  });
});

test('a change from elsewhere never replaces unsaved text, and a file keeps its encoding', async ({ ide }) => {
  const page = await ide.open();
  await page.getByLabel('Autosave').uncheck();
  const stored = async () => String(await ide.read(page, 'README.md'));
  await tab(page, 'README.md').click();

  await retype(page, 'mine');
  await ide.write(page, { 'README.md': 'theirs' });
  await expect(page.getByText('README.md was changed elsewhere')).toBeVisible();
  await code(page).press('ControlOrMeta+s');
  await button(page, 'Compare').click();
  await expect(page.getByRole('dialog')).toContainText(/theirs[^]*mine/);
  await answer(page, 'Close');
  expect([await code(page).innerText(), await stored()]).toEqual(['mine', 'theirs']);
  await button(page, 'Keep mine').click();
  await expect.poll(stored).toBe('mine');

  await retype(page, 'mine again');
  await run(page, 'rm README.md');
  await button(page, 'Save it again').click();
  await expect(row(page, 'README.md')).toBeVisible();
  expect(await stored()).toBe('mine again');

  await ide.write(page, {
    'latin.txt': [...Buffer.from('café\r\n', 'latin1')],
    'wide.txt': [...Buffer.from('\ufeffé', 'utf16le')],
  });
  for (const [name, expected] of Object.entries({
    'wide.txt': Buffer.from('\ufeffñé', 'utf16le'),
    'latin.txt': Buffer.from('ñcafé\r\n', 'latin1'),
  })) {
    await row(page, name).click();
    await expect(tab(page, name)).toHaveAttribute('aria-selected', 'true');
    await insertText(page, 'ñ');
    await code(page).press('ControlOrMeta+s');
    await expect.poll(() => ide.read(page, name)).toEqual(expected);
  }
  await insertText(page, '日');
  await code(page).press('ControlOrMeta+s');
  await expect(page.getByText('its encoding, Windows-1252, has no "日"')).toBeVisible();
});

test('files are made, renamed, moved, found and deleted by keyboard, and their names stay text', async ({ ide }) => {
  const page = await ide.open();
  const { keyboard } = page;
  const name = '<img src=x onerror=alert(1)> #?%.txt';
  const dialog = page.getByRole('dialog');
  async function say(text: string): Promise<void> {
    await expect(dialog.getByRole('textbox')).toBeFocused();
    await keyboard.press('ControlOrMeta+a');
    await insertText(page, text);
    await keyboard.press('Enter');
  }

  await button(page, 'New file').press('Enter');
  await say('main.ts');
  await expect(dialog).toContainText('that name is already taken');
  await say('notes/new.txt');
  await expect(tab(page, 'new.txt')).toBeVisible();
  await expect(code(page)).toBeFocused();
  await keyboard.type('a <b>needle');

  await keyboard.press('ControlOrMeta+Shift+e');
  await keyboard.press('F2');
  await say(name);
  await expect(dialog).toBeHidden();
  await keyboard.press('Shift+F2');
  await say('/');
  await expect(row(page, name)).toHaveAttribute('aria-level', '1');
  await expect(dialog).toBeHidden();

  await keyboard.press('ControlOrMeta+Shift+f');
  await keyboard.type('<B>NEEDLE');
  await expect(page.getByRole('group', { name })).toContainText('a <b>needle');
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await expect(code(page)).toBeFocused();
  await expect(page.getByText('Line 1, column 12')).toBeVisible();
  await expect(page.locator('main img')).toHaveCount(0);

  await keyboard.press('ControlOrMeta+Shift+e');
  await keyboard.press('Delete');
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await expect(row(page, name)).toBeHidden();
  await expect(tab(page, name)).toBeHidden();
});

// Only the DevTools protocol can drop files from the disk.
test('a dropped folder comes in, and a file can be dragged into it', { tag: '@chromium' }, async ({ ide, scratch }) => {
  mkdirSync(join(scratch, 'dropped/deep'), { recursive: true });
  writeFileSync(join(scratch, 'dropped/deep/é.txt'), 'from the disk');
  const page = await ide.open();

  const { x, y } = (await row(page, 'README.md').boundingBox())!;
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(scratch, 'dropped')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: x + 40, y: y + 10, data });
  }
  await expect(row(page, 'dropped')).toBeVisible();
  await row(page, 'README.md').dragTo(row(page, 'dropped'));
  await expect(row(page, 'README.md')).toHaveAttribute('aria-level', '2');
  expect(String(await ide.read(page, 'dropped/deep/é.txt'))).toBe('from the disk');
});

test('a zip of 10,000 files comes in, and the tree draws only what is in sight', async ({ ide, scratch }) => {
  const script =
    "import zipfile\nwith zipfile.ZipFile('many.zip', 'w') as z:\n for n in range(10000): z.writestr(f'many/{n}.txt', str(n))";
  execFileSync('python3', ['-c', script], { cwd: scratch });
  const page = await ide.open();

  await importZip(page, join(scratch, 'many.zip'));
  await expect(page.getByRole('progressbar', { name: 'Importing many.zip' })).toBeVisible();
  await expect(page.getByText('Imported 10,000 files')).toBeVisible({ timeout: 40_000 });
  await row(page, 'many').click();
  await expect(row(page, '0.txt')).toHaveAttribute('aria-setsize', '10000');
  await page.keyboard.type('9999');
  await page.keyboard.press('Enter');
  await expect(code(page)).toHaveText('9999');
  expect(await page.getByRole('treeitem').count()).toBeLessThan(60);
});

// Only the DevTools protocol can change the quota of a page that is open.
test(
  'a full disk is said in words, and the text stays until it can be saved',
  { tag: '@chromium' },
  async ({ ide, profile }) => {
    const page = await ide.open(profile);
    await expect(page.getByText('Works offline')).toBeVisible({ timeout: 30_000 });
    const session = await page.context().newCDPSession(page);
    await session.send('Storage.overrideQuotaForOrigin', { origin: ide.server.origin, quotaSize: 1 });
    // Chromium remembers the room that was left, until the origin's databases have all been closed.
    await profile.restart();
    const full = await profile.newPage();
    const again = await full.context().newCDPSession(full);
    await again.send('Storage.overrideQuotaForOrigin', { origin: ide.server.origin, quotaSize: 1 });
    await full.goto(ide.server.url('/ide/'));

    await retype(full, '// kept');
    await expect(full.getByText('Could not save main.ts: the storage is full')).toBeVisible({ timeout: 20_000 });
    await expect(code(full)).toHaveText('// kept');
    await again.send('Storage.overrideQuotaForOrigin', { origin: ide.server.origin });
    await button(full, 'Try again').click();
    await expect.poll(async () => String(await ide.read(full, 'src/main.ts'))).toBe('// kept');
  },
);
