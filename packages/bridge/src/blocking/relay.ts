/** The service worker's part in blocking calls. It keeps no state and opens no volume, so it may stop at any time. */

import { BEAT_MS, channelOf, type Question, RELAY_HEADER, RELAY_PATH } from './protocol.ts';

const STATUS_CODES: Record<string, number> = { window: 200, busy: 202, refused: 403, silent: 504 };

function respond(status: string, window?: unknown): Response {
  return new Response(window instanceof Uint8Array ? (window as BodyInit) : null, {
    status: STATUS_CODES[status] ?? 502,
    headers: { [RELAY_HEADER]: status, 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' },
  });
}

/** Answers a blocked worker's request with what its own engine says. Gives nothing for any other request. */
export function relayReply(request: Request, client: string): Promise<Response> | undefined {
  const header = request.headers.get(RELAY_HEADER);
  if (header === null || request.url !== location.origin + RELAY_PATH) return undefined;
  const [, secret, call, offset] = /^([\w-]+) (\d+) (\d+)$/.exec(header) ?? [];
  if (secret === undefined) return Promise.resolve(respond('refused'));

  const channel = channelOf(secret);
  const question: Question = { id: crypto.randomUUID(), client, call: Number(call), offset: Number(offset) };
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<Response>((resolve) => {
    timer = setTimeout(() => resolve(respond('silent')), BEAT_MS);
    channel.addEventListener('message', ({ data }) => {
      const { id, status, window }: Record<string, unknown> = Object(data);
      if (id === question.id && typeof status === 'string') resolve(respond(status, window));
    });
    channel.postMessage(question);
  }).finally(() => {
    clearTimeout(timer);
    channel.close();
  });
}
