/**
 * Syntax to values. A reference is followed through the syntax and a field is defined, never assigned, so no text can
 * reach a prototype or a setter. The only code that runs is the `f` of a decoder.
 */

import type { Decoder } from './classes.ts';
import { CONTAINER_TAGS, FLAT_TAGS, parseTagged } from './literals.ts';
import { Group, HOLE } from './parser.ts';
import { MAX_NESTING, type Source } from './source.ts';

export interface Revival {
  source: Source;
  decoders: ReadonlyMap<string, Decoder>;
  /** Whether it is an error that `tag` has no decoder. Otherwise it is dropped. */
  needsDecoder?: (tag: string) => boolean;
}

const DECODING = Symbol('decoding');

function childOf(syntax: unknown, step: unknown): unknown {
  if (!(syntax instanceof Group) || syntax.tag === 'ref') return HOLE;
  const content = syntax.list ?? syntax.content;
  if (content instanceof Map) return content.has(String(step)) ? content.get(String(step)) : HOLE;
  return typeof step === 'number' && Array.isArray(content) && step in content ? content[step] : HOLE;
}

/** Builds the value of `root`. With `index`, `root` is that element of an array whose others are not at hand. */
export function revive(root: unknown, { source, decoders, needsDecoder }: Revival, index?: number): unknown {
  const made = new Map<Group, unknown>();

  function keep<T>(group: Group, value: T): T {
    made.set(group, value);
    return value;
  }

  function follow({ offset }: Group, path: unknown[]): unknown {
    if (index !== undefined && path[0] !== index) {
      throw source.error(offset, 'this reference leaves its element, so the array must be read whole');
    }
    const target = path.slice(index === undefined ? 0 : 1).reduce(childOf, root);
    if (target !== HOLE && !(target instanceof Group && target.tag === 'ref')) return target;
    throw source.error(offset, 'this reference leads to no value');
  }

  function fill(target: object, content: unknown[] | Map<string, unknown>, depth: number): object {
    for (const [key, syntax] of content.entries()) {
      if (syntax === HOLE) continue;
      const value = build(syntax, depth);
      if (key in target)
        Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
      else (target as Record<string, unknown>)[key] = value;
    }
    if (Array.isArray(target) && Array.isArray(content)) target.length = content.length;
    return target;
  }

  function builtIn(group: Group, depth: number): unknown {
    const { tag, content } = group;
    const isList = Array.isArray(content) && !content.includes(HOLE);
    if (tag === 'dict' && content instanceof Map) return fill(keep(group, Object.create(null)), content, depth);
    if (FLAT_TAGS.has(tag)) return keep(group, parseTagged(tag, content));
    if (tag === 'set' && isList) {
      const set = keep(group, new Set());
      for (const member of content) set.add(build(member, depth));
      return set;
    }
    const flat = content instanceof Map ? [...content].flat() : content;
    if (tag !== 'map' || !(isList || content instanceof Map) || flat.length % 2 !== 0) return undefined;
    const map = keep(group, new Map());
    for (let at = 0; at < flat.length; at += 2) map.set(build(flat[at], depth), build(flat[at + 1], depth));
    return map;
  }

  function instance(group: Group, { p, f }: Decoder, depth: number): unknown {
    const { tag, offset, content } = group;
    if (!f) {
      if (content instanceof Map) return fill(keep(group, Object.create(p.prototype)), content, depth);
      throw source.error(offset, `the decoder for '${tag}' needs a function f, since this is not a set of fields`);
    }
    keep(group, DECODING);
    if (typeof content === 'string') return keep(group, f(content));
    const data = fill(content instanceof Map ? {} : [], content, depth);
    return keep(group, f(Array.isArray(data) && data.length === 1 ? data[0] : data));
  }

  function build(syntax: unknown, depth: number): unknown {
    if (!(syntax instanceof Group)) return syntax;
    const { tag, offset, content } = syntax;
    if (made.get(syntax) === DECODING) throw source.error(offset, `the data of this '${tag}' refers to itself`);
    if (made.has(syntax)) return made.get(syntax);
    if (tag === 'ref' && Array.isArray(content)) return build(follow(syntax, content), depth);
    // The parser has counted already, but references that point ahead can lead deeper.
    if (depth > MAX_NESTING) throw source.tooDeep(offset);
    if (FLAT_TAGS.has(tag) || CONTAINER_TAGS.has(tag)) {
      const value = builtIn(syntax, depth + 1);
      if (value === undefined) throw source.error(offset, `this is not a valid ${tag}`);
      return value;
    }
    const decoder = decoders.get(tag);
    if (decoder) return instance(syntax, decoder, depth + 1);
    if (tag !== '' && needsDecoder?.(tag))
      throw source.error(offset, `the class '${tag}' is unknown: call addDecoders`);
    return typeof content === 'string'
      ? content
      : fill(keep(syntax, content instanceof Map ? {} : []), content, depth + 1);
  }

  return build(root, 0);
}
