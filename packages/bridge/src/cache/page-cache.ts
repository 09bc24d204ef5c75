/**
 * Answers `stat` and `readFile` of small files without crossing the bridge, in a run of reads made one by one.
 *
 * A read that misses is sent on, with a survey ahead of it. The survey brings what has changed since the last, facts
 * about the entries around the one that was missed, and a loan of the engine's lease: nobody commits while that lasts.
 * It is counted from when the survey was sent, so it cannot outlast the engine's. Sending a write ends it.
 */

import {
  type ChangeListener,
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  type Fact,
  fsError,
  isSymlink,
  O_RDONLY,
  onlyReads,
  type Op,
} from '@cairnfs/core';
import { Facts, split } from './facts.ts';

/** Entries to fetch on the first, second and later misses of a run in one directory. */
const REACH = [1, 32, 1024];
/** Reading ahead is paid for by the reads that it might have saved, in entries, so its waste is bounded. */
const CREDIT = { most: 2048, perMiss: 16, perHit: 4 };
/** Longer paths, and longer names, might be past a limit, which is for the engine to say. */
const [MAX_PATH, MAX_NAME] = [1000, 80];

const MAX_MISSED = 4096;

type Lookup = DriverRequest<'stat' | 'readFile'>;

function placeOf(request: DriverRequest): [directory: string, name: string] | undefined {
  if (request.op !== 'stat' && (request.op !== 'readFile' || request.flags !== O_RDONLY)) return undefined;
  const { file } = request;
  if (request.chroot || typeof file !== 'string' || file.length > MAX_PATH) return undefined;
  const place = split(file[0] === '/' ? file : `/${file}`);
  const name = place[1];
  return name === '' || name === '.' || name === '..' || name.length > MAX_NAME ? undefined : place;
}

function answers({ stat, data }: Fact, request: Lookup): boolean {
  if (!stat) return true;
  return request.op === 'stat' ? !(request.follow && isSymlink(stat.mode)) : data instanceof Uint8Array;
}

function answer({ stat, data }: Fact, { op }: Lookup): Promise<unknown> {
  if (!stat) return Promise.reject(fsError('ENOENT', op === 'readFile' ? { syscall: 'open' } : {}));
  return Promise.resolve(op === 'stat' ? { ...stat } : data!.slice());
}

class PageCache implements Driver {
  readonly callSync: Driver['callSync'];
  readonly #driver: Driver;
  readonly #now: () => number;
  #facts = new Facts();
  #trustedUntil = -Infinity;
  /** Requests that are not answered yet. A read must not overtake one. */
  #pending = 0;
  #writes = 0;
  #isReading = false;
  #run = { directory: '', misses: 0 };
  #credit = CREDIT.most;
  readonly #missed = new Set<string>();

  constructor(driver: Driver, now: () => number) {
    this.#driver = driver;
    this.#now = now;
    this.callSync =
      driver.callSync &&
      ((request) => {
        if (!onlyReads(request as DriverRequest)) this.distrust();
        return driver.callSync!(request);
      });
  }

  call<K extends Op>(given: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    const request = given as DriverRequest;
    const place = this.#pending === 0 && this.#isReading ? placeOf(request) : undefined;
    if (place) {
      const fact = this.#facts.get(...place);
      const isKnown = fact !== undefined && answers(fact, request as Lookup);
      this.#credit = Math.min(CREDIT.most, this.#credit + (isKnown ? CREDIT.perHit : CREDIT.perMiss));
      if (isKnown && this.#now() < this.#trustedUntil) return answer(fact, request as Lookup) as Promise<never>;
      // More would not help with a link to follow, or a file that is not small.
      const isHopeless = fact?.stat && !isKnown && (request.op === 'stat' || fact.data === null);
      if (isKnown) this.#survey(undefined);
      else if (!isHopeless) this.#miss(place, request.op === 'readFile');
    }
    if (onlyReads(request)) this.#isReading = true;
    else this.distrust();
    return this.#send(this.#driver.call<K>(given));
  }

  watch(listener: ChangeListener, since?: number): () => void {
    return this.#driver.watch(listener, since);
  }

  close(): Promise<void> {
    this.distrust();
    return this.#driver.close();
  }

  distrust(): void {
    this.#writes++;
    this.#trustedUntil = -Infinity;
    this.#isReading = false;
    this.#run.misses = 0;
  }

  /** A path is worth a survey if it is part of a run, or has been missed before. */
  #miss([directory, name]: [string, string], withData: boolean): void {
    if (directory !== this.#run.directory) this.#run = { directory, misses: 0 };
    const limit = Math.max(1, Math.min(REACH[this.#run.misses++] ?? REACH.at(-1)!, this.#credit));
    const path = `${directory}/${name}`;
    if (limit > 1 || this.#missed.delete(path)) return this.#survey({ directory, name, limit, withData });
    if (this.#missed.size === MAX_MISSED) this.#missed.clear();
    this.#missed.add(path);
  }

  #survey(ahead: DriverRequest<'survey'>['ahead']): void {
    const [sentAt, writes] = [this.#now(), this.#writes];
    const surveying = this.#driver.call({ op: 'survey', ahead }).then(
      ({ changes, found, trustMs }) => {
        for (const change of changes) this.#facts.apply(change);
        if (ahead && found) this.#facts.add(ahead.directory, found);
        this.#credit -= found?.facts.length ?? 0;
        if (writes === this.#writes) this.#trustedUntil = sentAt + trustMs;
      },
      // The changes that it carried are lost with it.
      () => void (this.#facts = new Facts()),
    );
    void this.#send(surveying);
  }

  #send<T>(answering: Promise<T>): Promise<T> {
    this.#pending++;
    const settled = (): void => void this.#pending--;
    answering.then(settled, settled);
    return answering;
  }
}

/** Puts a cache in front of the driver that `open` makes, which has to be one engine's only client. */
export async function withPageCache(
  open: (events: DriverEvents) => Promise<Driver>,
  events: DriverEvents,
  now: () => number = () => performance.now(),
): Promise<Driver> {
  let cache: PageCache | undefined;
  const onClose = (reason: Error): void => {
    cache?.distrust();
    events.onClose?.(reason);
  };
  return (cache = new PageCache(await open({ ...events, onClose }), now));
}
