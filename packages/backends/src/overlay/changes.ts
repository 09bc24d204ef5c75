/** Turns the upper layer's changes, from any tab, into those of the tree that the overlay shows. */

import type { Change, ChangeListener } from '@cairnfs/core';
import type { Identities } from './identities.ts';
import { hiddenBy, originOf, parentOf, purposeOf, shownPath } from './layout.ts';

export function translating(identities: Identities, listener: ChangeListener): ChangeListener {
  /** The directory that bookkeeping has just touched, and whose times are about to be set. */
  let touched: string | undefined;

  function translate(change: Change): Change | Change[] | undefined {
    if (change.kind === 'unknown') return change;
    const path = shownPath(change.path);
    if (path === undefined) return ofBookkeeping(change);
    const isUpkeep = change.kind === 'attributes' && path === touched;
    touched = undefined;
    if (isUpkeep) return undefined;
    const ino = identities.ofUpper(change.ino);
    if (change.kind !== 'move') return { ...change, path, ino };
    const dest = shownPath(change.dest);
    return dest === undefined ? { kind: 'unknown' } : { ...change, path, dest, ino };
  }

  function ofBookkeeping(change: Exclude<Change, { kind: 'unknown' }>): Change | Change[] | undefined {
    const owner = shownPath(parentOf(parentOf(change.path)));
    if (change.kind === 'write' && owner !== undefined && change.path === originOf(owner)) touched = owner;
    const purpose = purposeOf(change.path);
    if (!purpose || change.kind !== 'move') return undefined;
    const { kind, ino, type } = purpose;
    const path = kind === 'remove' ? hiddenBy(change.dest) : shownPath(change.dest);
    if (path === undefined) return undefined;
    if (kind === 'cover' || kind === 'replace') {
      const created: Change = { kind: 'create', path, ino: identities.ofUpper(change.ino), type: change.type };
      // The upper layer reports the removal of its own entry.
      return kind === 'cover' ? [{ kind: 'remove', path, ino, type }, created] : created;
    }
    touched = parentOf(path);
    if (kind !== 'remove') identities.noteCopy(change.ino, ino);
    return kind === 'copy' ? undefined : { kind, path, ino, type };
  }

  return (changes) => {
    const shown = changes.flatMap((change) => translate(change) ?? []);
    if (shown.length > 0) listener(shown);
  };
}
