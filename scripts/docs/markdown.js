// As much of Markdown as the checks need. oxfmt formats the pages, so headings and fences have one spelling.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Splits a page into its fenced `blocks` and its other `lines`. Each has its line number and the heading above it. */
export function parsePage(path, text) {
  const page = { path, blocks: [], lines: [], headings: [] };
  let open;
  for (const [index, content] of text.split(/\r?\n/).entries()) {
    const [, indent, fence, language] = /^([\s>]*)(`{3,}|~{3,})\s*([^\s`]*)[^`]*$/.exec(content) ?? [];
    if (open) {
      if (fence?.startsWith(open.fence) && !language) open = undefined;
      else open.block.code += `${content.slice(open.indent.length)}\n`;
    } else if (fence) {
      open = { fence, indent, block: { language, code: '', line: index + 2, heading: page.headings.at(-1) } };
      page.blocks.push(open.block);
    } else {
      const [, title] = /^#{1,6} (.*)/.exec(content) ?? [];
      if (title) page.headings.push(title);
      page.lines.push({ content, line: index + 1 });
    }
  }
  return page;
}

export function readPage(root, path) {
  return parsePage(path, readFileSync(join(root, path), 'utf8'));
}

/** The pages at the top, in docs/, and at the top of each example. */
export function readPages(root) {
  const list = (folder) =>
    existsSync(join(root, folder)) ? readdirSync(join(root, folder), { withFileTypes: true }) : [];
  const examples = list('examples').flatMap((entry) => (entry.isDirectory() ? `examples/${entry.name}/` : []));
  return ['', 'docs/', ...examples].flatMap((folder) =>
    list(folder).flatMap(({ name }) => (name.endsWith('.md') ? readPage(root, folder + name) : [])),
  );
}
