import { spawnSync } from 'node:child_process';
import { root } from './project.js';

/** Runs a program to its end on this terminal, and says whether it succeeded. */
export function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(error.message);
  return status === 0;
}

/** Runs a script with the Node that runs this one. */
export function runNode(args, options) {
  return run(process.execPath, args, options);
}
