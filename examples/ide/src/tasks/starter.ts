/** The tasks of a new project, by their paths in it. */
export const STARTER_TASKS: Record<string, string> = {
  'tasks.jsox': `// Start these in the Tasks panel. Each runs in a worker of its own, with the volume's fs.
{
  tasks: [
    { name: "count", script: "tasks/count.ts", args: [".html", ".css", ".ts", ".js"], env: { OUT: "build" } },
    { name: "report", script: "tasks/report.js", work: "build", dependsOn: ["count"] },
    { name: "watch", script: "tasks/watch.js", restart: true },
  ],
}
`,
  'tasks/count.ts': `// Counts lines with synchronous calls, as a Node script would.
import fs from 'node:fs';
import path from 'node:path';

const endings: string[] = process.argv.slice(2);
const lines: Record<string, number> = {};

for (const file of fs.globSync('**/*', { exclude: ['node_modules'] })) {
  if (!endings.includes(path.extname(file)) || !fs.statSync(file).isFile()) continue;
  lines[file] = fs.readFileSync(file, 'utf8').trimEnd().split('\\n').length;
}

fs.mkdirSync(process.env.OUT, { recursive: true });
fs.writeFileSync(path.join(process.env.OUT, 'lines.json'), JSON.stringify(lines, null, 2));
console.log('Counted %d files.', Object.keys(lines).length);
`,
  'tasks/report.js': `// Runs after "count", in the directory that it wrote to.
import { readFile } from 'node:fs/promises';

const lines = Object.entries(JSON.parse(await readFile('lines.json', 'utf8')));
for (const [file, count] of lines) console.log(String(count).padStart(5), file);
console.log(String(lines.reduce((sum, [, count]) => sum + count, 0)).padStart(5), 'lines in all');
`,
  'tasks/watch.js': `// Runs until you stop it. Edit a file, in this tab or another.
import fs from 'node:fs';

fs.watch('.', { recursive: true }, (event, file) => {
  if (!file?.startsWith('.git/')) console.log(event, file);
});
console.log('Watching', process.cwd());
`,
};
