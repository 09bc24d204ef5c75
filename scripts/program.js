import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program that the environment variable `setting` names, else the first of `names` on PATH. */
export function findProgram(setting, names) {
  const chosen = process.env[setting];
  if (chosen) {
    if (!isProgram(chosen)) throw new Error(`${setting} is ${chosen}, which is not a program`);
    return chosen;
  }
  return findOnPath(names);
}

export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);
}
