import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages } from './apt.js';
import { findOnPath, findProgram, isProgram } from './program.js';

/** WebKitGTK keeps its programs off PATH: in `libexec`, or on Debian in a folder that is named for the processor. */
function usualPlaces() {
  const inLib = existsSync('/usr/lib') ? readdirSync('/usr/lib').filter((name) => name.includes('-linux-')) : [];
  const folders = [...inLib.map((name) => join('/usr/lib', name)), '/usr/libexec', '/usr/lib'];
  return folders.map((folder) => join(folder, 'webkit2gtk-4.1/MiniBrowser'));
}

/** The MiniBrowser of WebKitGTK that CAIRNFS_WEBKIT names, else one on PATH or in a usual place, else undefined. */
export function findWebKit() {
  return findProgram('CAIRNFS_WEBKIT', ['MiniBrowser']) ?? usualPlaces().find(isProgram);
}

/** WebKitGTK has no headless mode, so it needs a display or an Xvfb to make one. */
const canShow = () => Boolean(process.env.DISPLAY || findOnPath(['Xvfb']));

const findMissing = () => [...(findWebKit() ? [] : ['libwebkit2gtk-4.1-0']), ...(canShow() ? [] : ['xvfb'])];

/** Finds a WebKit that can run, and installs what is missing. */
export function ensureWebKit() {
  const need = "The tests in WebKit need WebKitGTK's MiniBrowser, and a display or Xvfb";
  ensurePackages(findMissing, { need, setting: 'CAIRNFS_WEBKIT' });
}
