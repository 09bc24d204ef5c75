/** What can be wrong with an archive. Each message names one cause. */

import { type FsError, fsError } from '../errors.ts';

export const archiveTruncated = (what: string, path?: string): FsError =>
  fsError('EINVAL', { path, detail: `the archive is truncated: ${what}` });

export const archiveDamaged = (what: string, path?: string): FsError =>
  fsError('EINVAL', { path, detail: `the archive is damaged: ${what}` });

export const archiveTooLarge = (what: string, path?: string): FsError =>
  fsError('E2BIG', { path, detail: `the archive is too large: ${what}` });

export const archiveEncrypted = (path?: string): FsError =>
  fsError('ENOKEY', { path, detail: 'the archive is password-protected, and encrypted entries cannot be read' });
