/** The classic script. Like Filer's, it is an AMD module where there is a loader, and else sets the global `Filer`. */
import Filer from './index.ts';

declare const define: (((factory: () => unknown) => void) & { amd?: unknown }) | undefined;

if (typeof define === 'function' && define.amd) define(() => Filer);
else Object.assign(globalThis, { Filer });
