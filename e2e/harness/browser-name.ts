const BROWSERS = {
  chromium: 'chromium',
  'chromium-sqlite': 'chromium',
  firefox: 'firefox',
  webkit: 'webkit',
} as const;

const chosen = process.env.CAIRNFS_BROWSER || 'chromium';
if (!Object.hasOwn(BROWSERS, chosen)) {
  throw new Error(`CAIRNFS_BROWSER is ${chosen}. It must be one of ${Object.keys(BROWSERS).join(', ')}.`);
}

/** What CAIRNFS_BROWSER asks for: a browser, and for Chromium the store behind its IndexedDB. */
export const runName = chosen as keyof typeof BROWSERS;

/** The browser of this run. */
export const browserName = BROWSERS[runName];
