import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readPage } from './markdown.js';

const TARGET = /\]\(<?([^\s)>]+)|^\s*\[[^\]]+\]:\s*(\S+)|\b(?:href|src|srcset)="([^"]+)"/g;

/** The anchors that GitHub gives a page's headings. */
function anchorsOf({ headings }) {
  const anchors = new Set();
  for (const heading of headings) {
    const text = heading.replace(/\]\([^)]*\)/g, '').toLowerCase();
    const slug = text.replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '').replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

function faultOf(target, page, root) {
  if (/^([a-z][a-z+.-]*:|\/\/)/i.test(target)) return undefined;
  const [file, anchor] = target.split('#').map(decodeURIComponent);
  const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
  if (path.startsWith('../') || !existsSync(join(root, path))) return `there is no ${path}`;
  if (!anchor || !path.endsWith('.md') || anchorsOf(readPage(root, path)).has(anchor)) return undefined;
  return `${path} has no such heading`;
}

/** Describes each relative link in `pages` that leads to no file below `root`, or to no heading. */
export function findLinkFaults(pages, root) {
  return pages.flatMap((page) =>
    page.lines.flatMap(({ content, line }) =>
      [...content.replace(/(`+).*?\1/g, '').matchAll(TARGET)].flatMap(([, ...groups]) => {
        const target = groups.find(Boolean);
        const fault = faultOf(target, page, root);
        return fault ? [`${page.path}:${line}: the link to ${target} is broken: ${fault}`] : [];
      }),
    ),
  );
}
