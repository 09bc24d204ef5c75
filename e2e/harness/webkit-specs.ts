/** The specs that run in WebKit, by the names of their files. */
export const WEBKIT_SPECS = [
  'blocking',
  'conflicts',
  'crashes',
  'format',
  'main-job',
  'many-tabs',
  'no-shared-memory',
  'oracle',
  'store',
];
