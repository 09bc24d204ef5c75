const chosen = process.env.CAIRNFS_BROWSER || 'chromium';
if (chosen !== 'chromium' && chosen !== 'firefox' && chosen !== 'webkit') {
  throw new Error(`CAIRNFS_BROWSER is ${chosen}. It must be chromium, firefox or webkit.`);
}

/** The browser of this run. */
export const browserName = chosen;
