/**
 * A page sends a `Refresh` with a port. The worker reads the stored routes again and sends a `Reply` on the port.
 * A page and a worker can be of different releases: add fields, and never change what one means.
 */

export interface Refresh {
  type: 'cairnfs:refresh';
  /** Also take control of the pages in scope. A hard reload leaves a page without. */
  claim: boolean;
}

export interface Reply {
  /** The URLs that an app's own worker has set aside for routes. The ready-made worker has no such limit. */
  prefixes?: string[] | undefined;
  /** Why the worker could not do as asked. */
  error?: string | undefined;
}

export function refresh(claim: boolean): Refresh {
  return { type: 'cairnfs:refresh', claim };
}

/** Gives nothing for the app's own messages. */
export function decodeRefresh(data: unknown): Refresh | undefined {
  const { type, claim }: Record<string, unknown> = Object(data);
  const message = refresh(claim === true);
  return type === message.type ? message : undefined;
}

export function decodeReply(data: unknown): Reply {
  const { prefixes, error }: Record<string, unknown> = Object(data);
  return {
    prefixes: Array.isArray(prefixes) ? prefixes.map(String) : undefined,
    error: typeof error === 'string' ? error : undefined,
  };
}
