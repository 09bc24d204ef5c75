/**
 * A file's bytes. Whole pages are in the page tree and the rest is the tail, so a small file is one record and
 * a small append rewrites only the inode. Each function gives new content and leaves the old as it was.
 */

import { type Bytes, fsError, MAX_FILE_BYTES } from '@cairnfs/core';
import { type Content, PAGE_BYTES } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { loadPages, storePages } from './blocks.ts';
import { countPages, cutPages, findPages, setPages } from './page-tree.ts';
import { type Edit, retain } from './references.ts';

/** A long read loads this much at a time, so that it needs little more memory than its result. */
const WINDOW_PAGES = 1024;
const NO_BYTES = /* @__PURE__ */ new Uint8Array();

export const NO_CONTENT: Content = { size: 0, height: 0, pointers: [], tail: NO_BYTES };

const pageOf = (offset: number): number => Math.floor(offset / PAGE_BYTES);
const pageStart = (offset: number): number => offset - (offset % PAGE_BYTES);
const pageEnd = (offset: number): number => Math.ceil(offset / PAGE_BYTES) * PAGE_BYTES;

/** The bytes that are stored, which leaves out holes. */
export const storedBytes = (content: Content): number =>
  countPages(content.pointers) * PAGE_BYTES + content.tail.length;

/** Copies the part of `data`, which lies at `at` in the file, that falls within `target`, which lies at `start`. */
function copyOverlap(target: Bytes, start: number, data: Bytes, at: number): void {
  if (at >= start + target.length) return;
  target.set(data.subarray(Math.max(0, start - at), start + target.length - at), Math.max(0, at - start));
}

/** Fills `target`, which is all zeros, with the bytes from `start` on. */
function* readInto(context: Context, content: Content, start: number, target: Bytes): Step {
  if (target.length === 0) return;
  const endPage = Math.min(pageOf(content.size), Math.ceil((start + target.length) / PAGE_BYTES));
  const first = pageOf(start);
  // The whole tree first: loading blocks is not disturbed by other tabs' commits, but loading nodes is.
  const pages = first < endPage ? yield* findPages(context, content, first, endPage) : [];
  for (let at = 0; at < pages.length; at += WINDOW_PAGES) {
    for (const [index, data] of yield* loadPages(context, pages.slice(at, at + WINDOW_PAGES))) {
      copyOverlap(target, start, data, (first + at + index) * PAGE_BYTES);
    }
  }
  copyOverlap(target, start, content.tail, pageStart(content.size));
}

/** Up to `length` bytes from `start` on, in a buffer of their own. */
export function* readContent(context: Context, content: Content, start: number, length: number): Step<Bytes> {
  const data = new Uint8Array(Math.max(0, Math.min(length, content.size - start)));
  yield* readInto(context, content, start, data);
  return data;
}

export function* resizeContent(edit: Edit, content: Content, size: number): Step<Content> {
  const { context } = edit;
  if (pageOf(size) === pageOf(content.size)) {
    return { ...content, size, tail: content.tail.slice(0, size % PAGE_BYTES) };
  }
  if (size < content.size) {
    const isHole = size % PAGE_BYTES === 0 || !(yield* findPages(context, content, pageOf(size), pageOf(size) + 1))[0];
    const tail = isHole ? NO_BYTES : yield* readContent(context, content, pageStart(size), size % PAGE_BYTES);
    return { ...(yield* cutPages(edit, content, pageOf(size))), size, tail };
  }
  const page = new Uint8Array(content.tail.length > 0 ? PAGE_BYTES : 0);
  page.set(content.tail);
  const tree = yield* setPages(edit, content, pageOf(content.size), yield* storePages(context, page));
  return { height: tree.height, pointers: tree.pointers, size, tail: NO_BYTES };
}

function requireRoom(position: number, length: number): void {
  if (length > MAX_FILE_BYTES - position) throw fsError('EFBIG');
}

export function* writeContent(edit: Edit, before: Content, position: number, data: Bytes): Step<Content> {
  if (data.length === 0) return before;
  requireRoom(position, data.length);
  const { context } = edit;
  const start = pageStart(position);
  const content = start > before.size ? yield* resizeContent(edit, before, start) : before;
  const size = Math.max(content.size, position + data.length);
  const end = Math.min(size, pageEnd(position + data.length));

  let padded = data;
  if (end - start > data.length) {
    padded = new Uint8Array(end - start);
    padded.set(data, position - start);
    yield* readInto(context, content, start, padded.subarray(0, position - start));
    yield* readInto(context, content, position + data.length, padded.subarray(position - start + data.length));
  }
  const whole = pageStart(padded.length);
  const tree = yield* setPages(edit, content, pageOf(start), yield* storePages(context, padded.subarray(0, whole)));
  // A view would keep a large buffer alive in the cache.
  const rest = padded.length === padded.buffer.byteLength && whole === 0 ? padded : padded.slice(whole);
  return { height: tree.height, pointers: tree.pointers, size, tail: end === size ? rest : content.tail };
}

/**
 * Writes `source`, from `origin` to its end, at `position`; before `origin` it is a hole. Its pages are shared
 * where they line up with the target's, and copied where they do not.
 */
export function* spliceContent(
  edit: Edit,
  before: Content,
  position: number,
  source: Content,
  origin: number,
): Step<Content> {
  const { context } = edit;
  if (source.size <= origin) return before;
  requireRoom(position, source.size - origin);
  if (before.size === 0 && position === origin) {
    yield* retain(context, source.pointers);
    return { size: source.size, height: source.height, pointers: source.pointers, tail: source.tail };
  }
  const shift = position - origin;
  let content = before;
  function* copy(from: number, to: number): Step {
    content = yield* writeContent(edit, content, from + shift, yield* readContent(context, source, from, to - from));
  }
  const [from, to] = [pageEnd(origin), pageStart(source.size)];
  if (shift % PAGE_BYTES !== 0 || from >= to) {
    const step = WINDOW_PAGES * PAGE_BYTES;
    for (let at = origin; at < source.size; at += step) yield* copy(at, at + step);
    return content;
  }
  yield* copy(origin, from);
  if (content.size < to + shift) content = yield* resizeContent(edit, content, to + shift);
  const pages = yield* findPages(context, source, pageOf(from), pageOf(to));
  yield* retain(context, pages);
  const tree = yield* setPages(edit, content, pageOf(from + shift), pages);
  content = { ...content, height: tree.height, pointers: tree.pointers };
  yield* copy(to, source.size);
  return content;
}
