/** Errors, sizes and names as a person would read them. */

const REASONS: Record<string, string> = {
  ENOSPC: 'the storage is full. Delete some files or snapshots, then try again',
  ENOENT: 'it is no longer there',
  EEXIST: 'that name is already taken',
  EISDIR: 'a folder is in the way',
  ENOTDIR: 'a file is in the way',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ENODEV: "this site's data was cleared",
  ESTALE: 'a file changed meanwhile. Try again',
};

export function codeOf(error: unknown): unknown {
  return Object(error).code;
}

/** The end of a sentence that begins "Could not …: ". */
export function explain(error: unknown): string {
  const { code, detail, message = error }: Record<string, unknown> = Object(error);
  const reason = REASONS[String(code)];
  return String((code === 'ENOSPC' ? reason : (detail ?? reason)) ?? message).replace(/\.?$/, '.');
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  const amount = bytes / 1000 ** power;
  return `${amount.toFixed(power > 0 && amount < 10 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Spells out the characters that would break a name's line, or show it backwards. */
export function visible(name: string): string {
  return name.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (found) => `\\u{${found.charCodeAt(0).toString(16)}}`);
}
