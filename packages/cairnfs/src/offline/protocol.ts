/**
 * A page sends a `Question` with a port, and the worker sends one `Status` on it. While an update runs the page asks
 * again with the same ticket, which keeps the worker alive, and starts the update again in a worker that was stopped.
 * A page and a worker can be of different releases: add fields, and never change what one means.
 */
import type { Progress } from '@cairnfs/core';

export const OFFLINE = 'cairnfs:offline';
/** The one message from worker to page, with a `url` and a port. The page says whether it is loading that in a frame. */
export const WHOSE_FRAME = 'cairnfs:whose-frame';

/** Names the volume of the app at `base`, and the channel on which its pages hear of a new version. */
export const nameOfApp = (base: URL): string => `cairnfs-offline:${base.pathname}`;

export interface Question {
  /** Asks for an update, and names it. */
  ticket?: string | undefined;
  /** The version that the page was last told it has. */
  version?: string | undefined;
  /** The page's module scripts. They tell which build a page from the network is of. */
  scripts: string[];
  /** The page is closing. */
  leaving?: boolean | undefined;
}

export interface Status {
  /** The update has not ended. Nothing but `progress` comes with this. */
  running?: boolean | undefined;
  progress?: Progress | undefined;
  /** The page's version. */
  version?: string | undefined;
  /** The version that a reload would get. */
  latest?: string | undefined;
  error?: string | undefined;
  /** The error is that the manifest could not be reached. */
  unreachable?: boolean | undefined;
}

const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** Gives nothing for other messages. */
export function decodeQuestion(data: unknown): Question | undefined {
  const { type, ticket, version, scripts, leaving }: Record<string, unknown> = Object(data);
  if (type !== OFFLINE) return undefined;
  return {
    ticket: text(ticket),
    version: text(version)?.match(/^[\da-f]+$/)?.[0],
    scripts: Array.isArray(scripts) ? scripts.map(String) : [],
    leaving: leaving === true,
  };
}

export function decodeStatus(data: unknown): Status {
  const { running, progress, version, latest, error, unreachable }: Record<string, unknown> = Object(data);
  const { done, total }: Record<string, unknown> = Object(progress);
  return {
    running: running === true,
    progress: typeof done === 'number' && typeof total === 'number' ? { done, total } : undefined,
    version: text(version),
    latest: text(latest),
    error: text(error),
    unreachable: unreachable === true,
  };
}
