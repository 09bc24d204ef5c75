/** Node's errors for bad arguments, with its codes and its wording. */

/** Gives an error one of Node's `ERR_*` codes. */
export function withCode<E extends Error>(code: string, error: E): E & { code: string } {
  return Object.assign(error, { code });
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

function quote(text: string): string {
  const escaped = text.replace(/[\\\p{Cc}]/gu, (c) => ESCAPES[c] ?? `\\x${hex(c.charCodeAt(0)).toUpperCase()}`);
  return text.includes("'") ? `"${escaped}"` : `'${escaped}'`;
}

/** A value as Node prints it, for the simple values that turn up as arguments. Nested objects are only named. */
function show(value: unknown, nested = false): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return value.name ? `[Function: ${value.name}]` : '[Function (anonymous)]';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (nested) return '[Object]';
  const list = (items: string[]): string => (items.length > 0 ? ` ${items.join(', ')} ` : '');
  if (value instanceof Uint8Array) {
    const head = Array.from(value.subarray(0, 50));
    if ('readUInt8' in value) return `<Buffer ${head.map(hex).join(' ')}>`;
    return `Uint8Array(${value.length}) [${list(head.map(String))}]`;
  }
  if (Array.isArray(value)) return `[${list(value.slice(0, 50).map((item) => show(item, true)))}]`;
  const fields = `{${list(Object.entries(value).map(([key, item]) => `${key}: ${show(item, true)}`))}}`;
  return Object.getPrototypeOf(value) === null ? `[Object: null prototype] ${fields}` : fields;
}

function showType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object') {
    return typeof value.constructor === 'function' ? `an instance of ${value.constructor.name}` : show(value);
  }
  if (typeof value !== 'string') return `type ${typeof value} (${show(value)})`;
  const text = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${text.includes("'") ? JSON.stringify(text) : `'${text}'`})`;
}

const role = (name: string): string => (name.includes('.') ? 'property' : 'argument');

/** `ERR_INVALID_ARG_TYPE`. `expected` follows the words "must be". */
export function invalidType(name: string, expected: string, value: unknown): TypeError {
  const subject = name === 'first' ? name : `"${name}"`;
  const message = `The ${subject} ${role(name)} must be ${expected}. Received ${showType(value)}`;
  return withCode('ERR_INVALID_ARG_TYPE', new TypeError(message));
}

/** `ERR_INVALID_ARG_VALUE`. `complaint` follows the argument's name. */
export function invalidValue(name: string, complaint: string, value: unknown): TypeError {
  const shown = show(value);
  const received = shown.length > 128 ? `${shown.slice(0, 128)}...` : shown;
  return withCode(
    'ERR_INVALID_ARG_VALUE',
    new TypeError(`The ${role(name)} '${name}' ${complaint}. Received ${received}`),
  );
}

/** `ERR_OUT_OF_RANGE`. `range` follows the words "It must be". */
export function outOfRange(name: string, range: string, value: number | bigint): RangeError {
  const long = (typeof value === 'bigint' || Number.isInteger(value)) && (value > 2 ** 32 || value < -(2 ** 32));
  const received = long ? show(value).replace(/\B(?=(\d{3})+n?$)/g, '_') : show(value);
  const message = `The value of "${name}" is out of range. It must be ${range}. Received ${received}`;
  return withCode('ERR_OUT_OF_RANGE', new RangeError(message));
}
