/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

/** Git's own files are left out of the tree, searches and the preview's reloads. */
export function isGits(path: string): boolean {
  return /\/\.git(\/|$)/.test(path);
}
