/**
 * One tab of WebKitGTK, driven through the socket of its Web Inspector. That needs no script in the page and no web
 * server, so it works offline and on pages that a service worker serves.
 */

import { once } from 'node:events';
import { expect } from '@playwright/test';
import { WebSocket } from 'ws';
import type { TabDriver, TabEvents } from './remote.ts';

/** The inspector's server drops a connection that sends it 128 KiB at once. Escaping can make a character 7 bytes. */
const PIECE_LENGTH = 16_000;
const POLLING = { timeout: 30_000, intervals: [10, 20, 50] };

interface RemoteObject {
  readonly value?: unknown;
  readonly objectId?: string;
  readonly description?: string;
}

interface Reply {
  readonly error?: { message: string };
  readonly result?: { result: RemoteObject; wasThrown?: boolean };
}

export class WebKitTab implements TabDriver {
  readonly #socket: WebSocket;
  readonly #events: TabEvents | undefined;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  readonly #closed: Promise<unknown>;
  /** The inspector's name for the page. It changes when a navigation moves the tab to another process. */
  #target: string | undefined;
  #lastId = 0;

  static async attach(url: string, events?: TabEvents): Promise<WebKitTab> {
    const tab = new WebKitTab(url, events);
    // The first message names the page.
    await once(tab.#socket, 'message');
    return tab;
  }

  /** Waits for a page that has loaded and of which `condition` holds. Until then the tab may move between processes. */
  async untilLoaded(condition: string): Promise<void> {
    const hasLoaded = () =>
      this.#evaluate(`${condition} && document.readyState === 'complete'`).then(({ value }) => value, String);
    await expect.poll(hasLoaded, POLLING).toBe(true);
  }

  private constructor(url: string, events?: TabEvents) {
    this.#events = events;
    this.#socket = new WebSocket(url, { perMessageDeflate: false, maxPayload: 0 });
    this.#socket.on('message', (data) => this.#hear(JSON.parse(String(data))));
    // A browser that is killed resets the connection, and `close` follows.
    this.#socket.on('error', () => {});
    this.#closed = new Promise((resolve) => this.#socket.on('close', resolve)).then(() => this.#fail('The tab closed'));
  }

  goto(url: string): Promise<void> {
    return this.#navigate('Runtime.evaluate', { expression: `location.href = ${JSON.stringify(url)}` });
  }

  reload(ignoreCache: boolean): Promise<void> {
    return this.#navigate('Page.reload', { ignoreCache });
  }

  async run(expression: string): Promise<string> {
    const functionDeclaration = `() => ${await this.#shorten(expression)}`;
    // One command runs it and awaits it. A second could come too late, if the expression leaves the page.
    const { objectId } = await this.#evaluate('globalThis');
    const call = { objectId, functionDeclaration, awaitPromise: true, returnByValue: true };
    const { value } = await this.#ask('Runtime.callFunctionOn', call);
    return value as string;
  }

  async close(): Promise<void> {
    this.#send('Runtime.evaluate', { expression: 'window.close()' });
    await this.#closed;
  }

  async #navigate(method: string, params: object): Promise<void> {
    await this.#evaluate('document.isLeft = true');
    this.#send(method, params);
    await this.untilLoaded('!document.isLeft');
  }

  /** Sends a long expression ahead in pieces, and gives a short one that stands for it. */
  async #shorten(expression: string): Promise<string> {
    if (expression.length <= PIECE_LENGTH) return expression;
    const slot = `document.source${++this.#lastId}`;
    const sent = [this.#evaluate(`void (${slot} = '')`)];
    for (let at = 0; at < expression.length; at += PIECE_LENGTH) {
      sent.push(this.#evaluate(`void (${slot} += ${JSON.stringify(expression.slice(at, at + PIECE_LENGTH))})`));
    }
    await Promise.all(sent);
    return `(0, eval)(${slot})`;
  }

  #evaluate(expression: string): Promise<RemoteObject> {
    return this.#ask('Runtime.evaluate', { expression });
  }

  async #ask(method: string, params: object): Promise<RemoteObject> {
    if (this.#socket.readyState !== WebSocket.OPEN) throw new Error('The tab closed');
    const { error, result } = await new Promise<Reply>((resolve) => {
      this.#waiting.set(this.#send(method, params), resolve);
    });
    if (!result || result.wasThrown) throw new Error(error?.message ?? result?.result.description);
    return result.result;
  }

  /** The envelope and the command in it share an id, so that a refusal of either reaches the caller. */
  #send(method: string, params: object = {}): number {
    const id = ++this.#lastId;
    const envelope = { targetId: this.#target, message: JSON.stringify({ id, method, params }) };
    this.#socket.send(JSON.stringify({ id, method: 'Target.sendMessageToTarget', params: envelope }));
    return id;
  }

  #hear({ id, error, method, params }): void {
    if (error) this.#settle(id, { error });
    else if (method === 'Target.dispatchMessageFromTarget') this.#hearPage(JSON.parse(params.message));
    else if (method === 'Target.didCommitProvisionalTarget') this.#follow(params.newTargetId);
    else if (method === 'Target.targetCreated' && !params.targetInfo.isProvisional) {
      this.#follow(params.targetInfo.targetId);
    } else if (method === 'Target.targetDestroyed' && params.targetId === this.#target) {
      this.#fail("The tab's process ended");
    }
  }

  #hearPage({ id, method, params, ...reply }): void {
    if (id) this.#settle(id, reply);
    else if (method === 'Page.frameNavigated' && !params.frame.parentId) this.#fail('The tab navigated');
    else if (method === 'Page.loadEventFired') this.#events?.emit('load');
    else if (method === 'Console.messageAdded') {
      const { source, level, text } = params.message;
      if (source === 'javascript' && level === 'error') this.#events?.emit('pageerror', new Error(text));
      else this.#events?.emit('console', { text: () => text });
    }
  }

  #follow(target: string): void {
    this.#fail('The tab navigated');
    this.#target = target;
    this.#send('Page.enable');
    this.#send('Console.enable');
  }

  #settle(id: number, reply: Reply): void {
    this.#waiting.get(id)?.(reply);
    this.#waiting.delete(id);
  }

  #fail(message: string): void {
    for (const id of this.#waiting.keys()) this.#settle(id, { error: { message } });
  }
}
