/** Validators and conditional requests (RFC 9110, sections 8.8 and 13). */
import type { Stat } from '@cairnfs/core';

export interface Validators {
  /** Strong, with its quotes. */
  etag?: string | undefined;
  /** In milliseconds, but a whole number of seconds, as HTTP tells time. */
  modified?: number | undefined;
}

export function validatorsOf({ dev, version, mtimeMs }: Stat): Validators {
  // A time in the future may not be sent (section 8.8.2.1).
  const modified = Math.floor(Math.max(0, Math.min(mtimeMs, Date.now())) / 1000) * 1000;
  return { etag: `"${dev.toString(36)}-${version.toString(36)}"`, modified };
}

export function validatorHeaders({ etag, modified }: Validators): Record<string, string> {
  return {
    ...(etag !== undefined && { ETag: etag }),
    ...(modified !== undefined && { 'Last-Modified': new Date(modified).toUTCString() }),
  };
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const DATE_FORMS = [
  /^[A-Z][a-z]{2}, (?<day>\d\d) (?<month>\w{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^[A-Z][a-z]+day, (?<day>\d\d)-(?<month>\w{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^[A-Z][a-z]{2} (?<month>\w{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/,
];

/** The three forms of section 5.6.7, or `NaN`. `Date.parse` takes almost anything, and some of it as local time. */
function parseDate(text: string | null): number {
  const fields = text === null ? undefined : DATE_FORMS.map((form) => form.exec(text)).find(Boolean)?.groups;
  if (!fields) return NaN;
  const { day = '', month = '', year = '', time = '' } = fields;
  const latest = new Date().getUTCFullYear() + 50;
  const fullYear = year.length === 2 ? latest - ((latest - Number(year)) % 100) : year;
  const monthNumber = String(MONTHS.indexOf(month) + 1).padStart(2, '0');
  return Date.parse(`${fullYear}-${monthNumber}-${day.replace(' ', '0')}T${time}Z`);
}

function matches(list: string, current: Validators | undefined, comparison: 'strong' | 'weak'): boolean {
  if (!current) return false;
  if (list === '*') return true;
  const tags = list.match(/(W\/)?"[^"]*"/g) ?? [];
  return tags.some((tag) => (comparison === 'weak' ? tag.replace(/^W\//, '') : tag) === current.etag);
}

export function isConditional({ headers }: Request): boolean {
  return ['If-Match', 'If-None-Match', 'If-Unmodified-Since', 'If-Modified-Since'].some((name) => headers.has(name));
}

/** The status that ends a request, in the order of section 13.2.2. With no `current`, nothing is at the URL. */
export function failedCondition({ headers, method }: Request, current: Validators | undefined): 304 | 412 | undefined {
  const reads = method === 'GET' || method === 'HEAD';
  // Every comparison with a missing or invalid date is false, and so the header is ignored.
  const modified = current?.modified ?? NaN;
  const ifMatch = headers.get('If-Match');
  if (ifMatch === null) {
    if (modified > parseDate(headers.get('If-Unmodified-Since'))) return 412;
  } else if (!matches(ifMatch, current, 'strong')) return 412;

  const ifNoneMatch = headers.get('If-None-Match');
  if (ifNoneMatch === null) return reads && modified <= parseDate(headers.get('If-Modified-Since')) ? 304 : undefined;
  if (!matches(ifNoneMatch, current, 'weak')) return undefined;
  return reads ? 304 : 412;
}

/** Whether `If-Range` lets a range be sent. A date in the present second is weak: the file may change again in it. */
export function allowsRange({ headers }: Request, { etag, modified }: Validators): boolean {
  const condition = headers.get('If-Range');
  if (condition === null || condition === etag) return true;
  return modified === parseDate(condition) && modified + 1000 <= Date.now();
}
