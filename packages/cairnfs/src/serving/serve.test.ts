import { afterEach, expect, test, vi } from 'vitest';
import { serve } from './serve.ts';

afterEach(() => vi.unstubAllGlobals());

test.each([
  [{}, 'must be called from a page'],
  [{ isSecureContext: false, location: { origin: 'http://app.test' } }, 'http://app.test is not one. Use https'],
  [{ document: {}, navigator: {} }, 'needs service workers'],
])('where the platform is %j, serve says what it lacks', async (globals, message) => {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const volume = { name: 'site', store: 'indexeddb', flush: async () => {} };
  await expect(serve(volume, { prefix: '/preview/' })).rejects.toThrow(message);
});
