/** Byte ranges (RFC 9110, section 14). */
import type { Bytes } from '@cairnfs/core';

/** From `start` up to, and not including, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

/** A request for more is answered with the whole file, as section 14.2 allows. */
const MAX_RANGES = 200;

/** Joins ranges that overlap or touch, so that no byte is sent twice. The order of the request is kept. */
function coalesce(ranges: readonly ByteRange[]): ByteRange[] {
  const joined: (ByteRange & { order: number })[] = [];
  for (const range of ranges.map((each, order) => ({ ...each, order })).sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (!last || range.start > last.end) joined.push(range);
    else Object.assign(last, { end: Math.max(last.end, range.end), order: Math.min(last.order, range.order) });
  }
  return joined.sort((a, b) => a.order - b.order).map(({ start, end }) => ({ start, end }));
}

/** What a `Range` header selects of `size` bytes: none if it is unsatisfiable, `undefined` if it is to be ignored. */
export function parseRange(header: string, size: number): ByteRange[] | undefined {
  if (!/^bytes=/i.test(header)) return undefined;
  const specs = header
    .slice('bytes='.length)
    .split(',')
    .map((spec) => spec.trim())
    .filter(Boolean);
  if (specs.length === 0 || specs.length > MAX_RANGES) return undefined;
  const ranges: ByteRange[] = [];
  for (const spec of specs) {
    const [, first, last] = /^(\d+)?-(\d+)?$/.exec(spec) ?? [];
    if (first !== undefined) {
      ranges.push({ start: Number(first), end: Math.min(size, Number(last ?? Infinity) + 1) });
    } else {
      // The end of an empty file is satisfiable, but no `Content-Range` can describe it.
      if (last === undefined || (size === 0 && Number(last) > 0)) return undefined;
      ranges.push({ start: Math.max(0, size - Number(last)), end: size });
    }
  }
  return coalesce(ranges.filter(({ start, end }) => start < end));
}

export function contentRange({ start, end }: ByteRange, size: number): string {
  return `bytes ${start}-${end - 1}/${size}`;
}

/** Several ranges as one `multipart/byteranges` body. */
export function multipart(
  ranges: readonly ByteRange[],
  size: number,
  type: string,
): { type: string; pieces: (ByteRange | Bytes)[] } {
  const boundary = crypto.randomUUID();
  const encoder = new TextEncoder();
  const pieces = ranges.flatMap((range, index) => {
    const headers = `Content-Type: ${type}\r\nContent-Range: ${contentRange(range, size)}\r\n`;
    return [encoder.encode(`${index === 0 ? '' : '\r\n'}--${boundary}\r\n${headers}\r\n`), range];
  });
  pieces.push(encoder.encode(`\r\n--${boundary}--\r\n`));
  return { type: `multipart/byteranges; boundary=${boundary}`, pieces };
}
