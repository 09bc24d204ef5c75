/** Turns the arguments of `console.log` into text, much as Node does. */

const DEEPEST = 3;
const MOST_ITEMS = 100;

function describeError(error: Error): string {
  const title = `${error.name}: ${error.message}`;
  // Only V8 starts a stack with the message.
  return error.stack?.includes(error.message) ? error.stack : `${title}\n${error.stack ?? ''}`.trimEnd();
}

function inspect(value: unknown, above: unknown[] = []): string {
  if (typeof value === 'string') return `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function: ${value.name || 'anonymous'}]`;
  if (typeof value !== 'object' || value === null || value instanceof RegExp || value instanceof URL)
    return String(value);
  if (value instanceof Error) return describeError(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (above.includes(value)) return '[Circular]';
  const type = (Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? 'Object';
  if (above.length >= DEEPEST) return `[${type}]`;

  const inner = (item: unknown): string => inspect(item, [...above, value]);
  const isList =
    Symbol.iterator in value && (Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Set);
  const items: string[] = [];
  for (const item of isList || value instanceof Map ? (value as Iterable<unknown>) : Object.entries(value)) {
    if (items.length === MOST_ITEMS) {
      items.push('…');
      break;
    }
    if (isList) items.push(inner(item));
    else {
      const [key, field] = item as [unknown, unknown];
      items.push(`${value instanceof Map ? `${inner(key)} =>` : `${String(key)}:`} ${inner(field)}`);
    }
  }
  const body = items.length > 0 ? ` ${items.join(', ')} ` : '';
  return `${type === 'Object' || type === 'Array' ? '' : `${type} `}${isList ? `[${body}]` : `{${body}}`}`;
}

const plain = (value: unknown): string => (typeof value === 'string' ? value : inspect(value));

export function format(...values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== 'string' || rest.length === 0) return values.map(plain).join(' ');
  const filled = first.replace(/%[sdifjoOc%]/g, (mark) => {
    if (mark === '%%' || rest.length === 0) return mark === '%%' ? '%' : mark;
    const value = rest.shift();
    if (mark === '%c') return '';
    if (mark === '%j') return JSON.stringify(value);
    if (mark === '%i') return String(Math.trunc(Number(value)));
    return mark === '%d' || mark === '%f' ? String(Number(value)) : plain(value);
  });
  return [filled, ...rest.map(plain)].join(' ');
}
