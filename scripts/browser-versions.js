// `npm run browser-versions`: writes the tables of docs/browser-versions.md from the built files.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAGE, readVersionsPage } from './browser-versions/page.js';
import { root } from './project.js';

writeFileSync(join(root, PAGE), readVersionsPage(root).asks);
