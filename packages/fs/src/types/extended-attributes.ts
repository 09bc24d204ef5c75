import type { Fn, Form } from './forms.ts';

/** `'CREATE'` (or 1) is `EEXIST` if the attribute is there. `'REPLACE'` (or 2) is `ENODATA` if it is not. */
export type XattrFlag = 'CREATE' | 'REPLACE' | 0 | 1 | 2;

/** What an attribute gives back: what JSON can hold, or a `Buffer` if it was given bytes. */
export type XattrValue = string | number | boolean | null | object;

export interface XattrCalls<F extends Form, Subject extends unknown[]> {
  /** Gives an extended attribute's value. A missing one is `ENODATA`. */
  getxattr: Fn<F, [...Subject, name: string], [], XattrValue>;
  /** Gives the names of a file's extended attributes, sorted. */
  listxattr: Fn<F, Subject, [], string[]>;
  /** Sets an extended attribute to bytes, or to anything that JSON can hold, of up to 64 KiB. */
  setxattr: Fn<F, [...Subject, name: string, value: unknown], [flag: XattrFlag]>;
  /** Removes an extended attribute. A missing one is `ENODATA`. */
  removexattr: Fn<F, [...Subject, name: string]>;
}

type OnDescriptor<F extends Form> = XattrCalls<F, [fd: F extends 'promise' ? number | { fd: number } : number]>;
export type DescriptorXattrCalls<F extends Form> = {
  [Name in keyof OnDescriptor<F> as `f${Name}`]: OnDescriptor<F>[Name];
};
