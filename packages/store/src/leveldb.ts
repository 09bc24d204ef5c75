/**
 * Chromium keeps an origin's IndexedDB in LevelDB, which appends every commit to a log.
 *
 * A browser that is killed can leave half a record at the end of that log. The next start reads past it, and then
 * appends to the same file. The start after that finds a bad checksum in the middle, and deletes all of the origin's
 * databases. So before we write, we have Chromium retire its log.
 */

import { deleteDB, openDB } from 'idb';

const SCRATCH_DATABASE = 'cairnfs-scratch';
/** A frozen tab may have the scratch database open. It has then run since the browser started, and so has this. */
const PATIENCE_MS = 500;

/** Only Chromium has this field. */
export const isChromium = (): boolean => 'dataLoss' in IDBVersionChangeEvent.prototype;

/** Deleting a database, even an empty one, turns the log into a table and starts a new one. It never rejects. */
export function retireLog(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    void openDB(SCRATCH_DATABASE)
      .then((database) => (database.close(), deleteDB(SCRATCH_DATABASE)))
      .catch(() => {})
      .then(() => (clearTimeout(timer), resolve()));
  });
}
