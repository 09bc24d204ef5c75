import { invalidType, invalidValue } from '@cairnfs/core';
import { BINARY_TAGS, CONTAINER_TAGS, FLAT_TAGS, KEYWORDS } from './literals.ts';

/** A class, whatever its constructor takes. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** Has instances of exactly the class `p` stored under `tag`. */
export interface Encoder<T = unknown> {
  tag: string;
  p: Class<T>;
  /** Gives the data to store for an instance. Without it, that is the instance's own fields. */
  f?: { encode(this: T, instance: T): unknown }['encode'] | null | undefined;
}

/** Has what is stored under `tag` come back as an instance of `p`. */
export interface Decoder<T = unknown> {
  tag: string;
  p: Class<T>;
  /** Makes the instance from its data. Without it, the fields are put on an instance and no constructor runs. */
  f?: { decode(data: unknown): T }['decode'] | null | undefined;
}

const TAG = /^[\p{L}~$_][\p{L}\p{N}~$_.-]*$/u;
const BUILT_IN_TAGS = new Set([...BINARY_TAGS, ...FLAT_TAGS, ...CONTAINER_TAGS, ...KEYWORDS.keys()]);

function check({ tag, p, f }: Encoder | Decoder): void {
  if (typeof tag !== 'string') throw invalidType('entry.tag', 'of type string', tag);
  if (!TAG.test(tag)) throw invalidValue('entry.tag', "must be a word, such as 'User' or '~U'", tag);
  if (BUILT_IN_TAGS.has(tag)) throw invalidValue('entry.tag', 'is taken by a built-in type', tag);
  if (typeof p !== 'function' || !p.prototype) throw invalidType('entry.p', 'a class', p);
  if (f != null && typeof f !== 'function') throw invalidType('entry.f', 'of type function', f);
  if (!f && hasPrivateFields(p)) throw invalidValue('entry.p', 'has private fields, so it needs a function f', p);
}

/** Only a class's source tells. */
function hasPrivateFields(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  return /\bthis\.#/.test(Function.prototype.toString.call(type)) || hasPrivateFields(Object.getPrototypeOf(type));
}

/** Gives `known` and `added` by tag, or throws if one is faulty. */
function merge<Entry extends Encoder | Decoder>(known: Iterable<Entry>, added: readonly Entry[]): Map<string, Entry> {
  if (!Array.isArray(added)) throw invalidType('entries', 'an array of { tag, p, f }', added);
  const byTag = new Map<string, Entry>();
  for (const given of [...known, ...added]) {
    const entry: Entry = { ...given };
    check(entry);
    const other = byTag.get(entry.tag)?.p ?? entry.p;
    if (other !== entry.p) throw invalidValue('entry.tag', `is taken by the class ${other.name}`, entry.tag);
    byTag.set(entry.tag, entry);
  }
  return byTag;
}

/** The classes that one store, or one read, knows. */
export class Classes {
  encoders = new Map<unknown, Encoder>();
  decoders = new Map<string, Decoder>();

  addEncoders(entries: readonly Encoder[]): void {
    const all = merge(this.encoders.values(), entries).values();
    this.encoders = new Map(Array.from(all, (encoder) => [encoder.p.prototype, encoder]));
  }

  addDecoders(entries: readonly Decoder[]): void {
    const all = merge(this.decoders.values(), entries);
    for (const { f } of all.values()) {
      if (f && f.length > 1) throw invalidValue('entry.f', 'must take the whole data, not a field and its value', f);
    }
    this.decoders = all;
  }
}
