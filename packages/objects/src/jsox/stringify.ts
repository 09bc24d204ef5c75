/**
 * Values to JSOX. What `parse` would not give back as it was is refused. Where the `jsox` package would misread the
 * usual form of a value, it is written as a tagged list, which the package reads as an array.
 */

import { fsError, withCode } from '@cairnfs/core';
import type { Classes, Encoder } from './classes.ts';
import { binaryTagOf, writeBigInt, writeBinary, writeDate, writeNumber, writeRegExp } from './literals.ts';
import { prototypeOf } from './realm.ts';
import { MAX_NESTING, TOO_DEEP } from './source.ts';

/** Each takes a comma, so `new Array(2 ** 32 - 1)` would take 4 GiB. */
const MAX_HOLES = 1_000_000;

/** The package assigns each entry of `map{…}` to the `Map` itself too, which these names break. */
const MAP_MEMBERS = new Set(['set', 'size', '__proto__']);
const INHERITED = /^(constructor|to(Locale)?String|valueOf|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|__\w+__)$/;

/** Within a tag, the package follows a reference to an inherited member in place of the field. */
function isMisreadName(name: string, tag: string): boolean {
  return name === '' || name === '__proto__' || (tag !== '' && INHERITED.test(name));
}

/** Where in the whole a value is. The whole itself is at `undefined`. */
type Place = { parent: Place; step: string | number; depth: number } | undefined;
type Span = { start: number; end: number; place: Place };

function within(parent: Place, step: string | number): Place {
  return { parent, step, depth: (parent?.depth ?? 0) + 1 };
}

function stepsTo(place: Place): string[] {
  const steps: string[] = [];
  for (let at = place; at; at = at.parent) steps.push(JSON.stringify(at.step));
  return steps.reverse();
}

function nameOf(place: Place): string {
  return stepsTo(place).reduce(
    (name, step) => name + (/^"[a-z_$][\w$]*"$/i.test(step) ? `.${step.slice(1, -1)}` : `[${step}]`),
    'value',
  );
}

function refuse(place: Place, reason: string): never {
  throw withCode('ERR_INVALID_ARG_VALUE', new TypeError(`Cannot store ${nameOf(place)}: ${reason}`));
}

class Writer {
  readonly #encoders: Classes['encoders'];
  readonly #places = new Map<object, Place>();
  /** The instances whose `f` gave the data that is being written. */
  readonly #encoding = new Set<object>();
  readonly #spans = new Map<ArrayBufferLike, Span[]>();
  readonly #listsMaps: boolean;
  hasReference = false;
  hasNamedMap = false;

  constructor({ encoders }: Classes, { listsMaps }: { listsMaps: boolean }) {
    this.#encoders = encoders;
    this.#listsMaps = listsMaps;
  }

  write(value: unknown, place: Place): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'number') return writeNumber(value);
    if (typeof value === 'bigint') return writeBigInt(value);
    if (typeof value === 'function' || typeof value === 'symbol') refuse(place, `it is a ${typeof value}`);
    if (typeof value !== 'object' || value === null) return String(value);
    if (this.#encoding.has(value)) refuse(place, 'the data that an encoder gives cannot lead back to its instance');
    if (this.#places.has(value)) {
      this.hasReference = true;
      return `ref[${stepsTo(this.#places.get(value)).join(',')}]`;
    }
    this.#places.set(value, place);
    const encoder = this.#encoders.get(Object.getPrototypeOf(value));
    const literal = encoder ? undefined : this.#literal(value, place);
    if (literal !== undefined) return literal;
    if ((place?.depth ?? 0) >= MAX_NESTING) throw fsError('E2BIG', { detail: `cannot store the value: ${TOO_DEEP}` });
    return encoder ? this.#instance(value, encoder, place) : this.#container(value, place);
  }

  /** Each view comes back with a buffer of its own, so a write through one would no longer show in another. */
  refuseOverlaps(): void {
    for (const spans of this.#spans.values()) {
      spans.sort((a, b) => a.start - b.start);
      for (const [index, { start, place }] of spans.entries()) {
        const before = spans[index - 1];
        if (before && before.end > start) refuse(place, `it shares bytes with ${nameOf(before.place)}. Store a copy`);
      }
    }
  }

  #literal(value: object, place: Place): string | undefined {
    const tag = binaryTagOf(value);
    if (tag) return this.#binary(tag, value as ArrayBuffer | ArrayBufferView, place);
    if (prototypeOf(value) !== RegExp.prototype || Reflect.ownKeys(value).length > 1) return writeDate(value);
    return writeRegExp(value as RegExp);
  }

  #binary(tag: string, value: ArrayBuffer | ArrayBufferView, place: Place): string {
    const { buffer, byteOffset: start, byteLength } = ArrayBuffer.isView(value) ? value : new Uint8Array(value);
    if (!this.#spans.has(buffer)) this.#spans.set(buffer, []);
    if (byteLength > 0) this.#spans.get(buffer)!.push({ start, end: start + byteLength, place });
    return writeBinary(tag, new Uint8Array(buffer, start, byteLength));
  }

  #instance(value: object, { tag, p, f }: Encoder, place: Place): string {
    if (!f) {
      const hasOnlyFields = Object.prototype.toString.call(value) === '[object Object]';
      if (!hasOnlyFields) refuse(place, `a ${p.name} is more than its fields, so its encoder needs a function f`);
      return this.#fields(tag, value, place);
    }
    this.#encoding.add(value);
    const data = this.write(f.call(value, value), within(place, 0));
    this.#encoding.delete(value);
    return `${tag}[${data}]`;
  }

  #container(value: object, place: Place): string {
    const prototype = prototypeOf(value);
    if (prototype === Object.prototype) return this.#fields('', value, place);
    if (prototype === null) return this.#fields('dict', value, place);
    if (prototype === Array.prototype) return this.#array(value as unknown[], place);
    const name = value.constructor?.name || 'object of an unnamed class';
    if (![Map, Set, Date, RegExp].some((type) => type.prototype === prototype)) {
      refuse(place, `its class, ${name}, is not registered with addEncoders`);
    }
    if (Reflect.ownKeys(value).length > 0) refuse(place, `it is a ${name} with properties of its own`);
    if (prototype === Set.prototype) return `set${this.#elements([...(value as Set<unknown>)], place)}`;
    const entries = [...(value as Map<unknown, unknown>)];
    const hasNames = entries.every(([key]) => typeof key === 'string' && key !== '' && !MAP_MEMBERS.has(key));
    if (this.#listsMaps || !hasNames || entries.length === 0) return `map${this.#elements(entries.flat(), place)}`;
    this.hasNamedMap = true;
    return `map${this.#named(entries as [string, unknown][], place)}`;
  }

  #fields(tag: string, value: object, place: Place): string {
    const entries = Reflect.ownKeys(value).map((key): [string, unknown] => {
      if (typeof key === 'symbol') refuse(place, `it has the key ${String(key)}`);
      const field = Object.getOwnPropertyDescriptor(value, key)!;
      if (!('value' in field)) refuse(within(place, key), 'it is a getter or a setter');
      if (!field.enumerable) refuse(within(place, key), 'it is not enumerable');
      return [key, Reflect.get(value, key)];
    });
    const isMisread = entries.length === 0 ? tag !== '' : entries.some(([key]) => isMisreadName(key, tag));
    return isMisread ? `fields${this.#elements([tag, ...entries.flat()], place)}` : tag + this.#named(entries, place);
  }

  #named(entries: [string, unknown][], place: Place): string {
    const parts: string[] = [];
    for (const [key, value] of entries) parts.push(`${JSON.stringify(key)}:${this.write(value, within(place, key))}`);
    return `{${parts.join(',')}}`;
  }

  #array(array: unknown[], place: Place): string {
    // The indices come first, and `length` is the oldest of the other keys.
    const keys = Reflect.ownKeys(array);
    if (keys.at(-1) !== 'length') refuse(place, `it is an array with the property ${String(keys.at(-1))}`);
    if (array.length - (keys.length - 1) > MAX_HOLES) refuse(place, `it has more than ${MAX_HOLES} empty places`);
    return this.#elements(array, place);
  }

  #elements(elements: unknown[], place: Place): string {
    const parts: string[] = [];
    for (let index = 0; index < elements.length; index++) {
      parts.push(index in elements ? this.write(elements[index], within(place, index)) : '');
    }
    return `[${parts.join(',')}${parts.at(-1) === '' ? ',' : ''}]`;
  }
}

export function stringify(value: unknown, classes: Classes): string {
  const writer = new Writer(classes, { listsMaps: false });
  const text = writer.write(value, undefined);
  writer.refuseOverlaps();
  // The package follows no reference into or out of `map{…}`.
  if (writer.hasReference && writer.hasNamedMap)
    return new Writer(classes, { listsMaps: true }).write(value, undefined);
  return text;
}
