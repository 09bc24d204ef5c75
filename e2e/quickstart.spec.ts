import { join } from 'node:path';
import { build } from 'vite';
import { root } from '../scripts/project.js';
import { expect, test, TestServer } from './harness/index.ts';

test('an edit shows in the preview, and is still there offline and after a restart', async ({ profile, scratch }) => {
  await build({
    root: join(root, 'examples/quickstart'),
    logLevel: 'warn',
    build: { outDir: scratch, emptyOutDir: true },
  });
  const server = new TestServer();
  server.mount('/', scratch);
  await server.start();

  let page = await profile.newPage();
  const expectShown = async (text: string) => {
    await expect(page.getByRole('textbox')).toHaveValue(`<h1>${text}</h1>`);
    await expect(page.frameLocator('iframe').getByRole('heading')).toHaveText(text);
    await expect(page.getByRole('alert')).toBeEmpty();
  };
  const edit = async (text: string) => {
    await page.getByRole('textbox').clear();
    await page.getByRole('textbox').pressSequentially(`<h1>${text}</h1>`);
    await expectShown(text);
  };

  try {
    await page.goto(server.url('/'));
    await expectShown('Hello');
    await edit('Édité');
    await expect(page.getByRole('status')).toContainText('Ready for offline use');
  } finally {
    await server.stop();
  }

  await page.reload();
  await expectShown('Édité');
  await edit('Written offline');

  await profile.restart();
  page = await profile.newPage();
  await page.goto(server.url('/'));
  await expectShown('Written offline');
});
