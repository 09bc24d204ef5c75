/**
 * Verifies a whole volume, and mends it. The records are loaded a piece at a time while other work goes on, and
 * judged as they are at one generation. A repair commits on that same generation, or is worked out again.
 */

import { type CheckReport, type CheckStep, type DriverRequest, fsError, type Problem } from '@cairnfs/core';
import { runCall } from '../commit/batch.ts';
import { isDamagedJournal } from '../commit/faults.ts';
import { Image } from '../commit/image.ts';
import type { Session } from '../commit/session.ts';
import type { Scheduler } from '../scheduler.ts';
import { newCall } from '../state/context.ts';
import type { Draft } from '../state/draft.ts';
import { Census, digest, type Finding } from './census.ts';
import { checkContent } from './content.ts';
import { checkLinks, findUnreachable, walkNames } from './names.ts';
import { checkCatalog, checkSnapshots } from './snapshots.ts';
import { checkReferences, checkTotals, countAllReferences, findUnreferenced } from './space.ts';

/** One mend can bring another problem to light, but not for ever. */
const MAX_ROUNDS = 20;

/** The findings, in the order in which their kinds have to be mended. Each relies on the ones before it. */
function examine(census: Census): Finding[][] {
  const counts = countAllReferences(census);
  const { names, findings } = walkNames(census);
  return [
    checkCatalog(census),
    checkReferences(census, counts),
    findings,
    findUnreachable(census, names),
    checkLinks(census, names),
    checkContent(census, names),
    findUnreferenced(census, counts),
    checkTotals(census),
    checkSnapshots(census),
  ];
}

const toProblem = ({ kind, snapshot, path, message }: Finding): Problem => ({
  kind,
  ...(snapshot !== undefined && { snapshot }),
  ...(path !== undefined && { path }),
  message,
});

class Check {
  readonly image: Image;
  readonly #session: Session;
  readonly #repair: boolean;
  readonly #problems: Problem[] = [];
  #done = 0;

  constructor(session: Session, repair: boolean) {
    this.#session = session;
    this.#repair = repair;
    this.image = new Image(session, (key, record) => {
      const content = key[0] === 'b' ? record : (record as { tail?: unknown }).tail;
      if (content instanceof Uint8Array) this.#done += content.length;
      return digest(key, record);
    });
  }

  async step(): Promise<CheckStep> {
    const session = this.#session;
    let report: CheckReport | undefined;
    try {
      if (!(await this.image.loadSome())) report = await this.#judge();
    } catch (error) {
      if (!isDamagedJournal(error)) throw error;
      this.#problems.push({ kind: 'journal', message: 'an entry of the journal is missing or damaged' });
      if (this.#repair) {
        await session.run(
          () => session.replica.salvage(),
          () => true,
        );
        // The repair has begun, so it is finished before a cancellation can come between two steps.
        report = await this.#judge();
      } else {
        report = { ok: false, problems: this.#problems, recovered: [] };
      }
    }
    const total = Math.max(this.#done, session.replica.counters.bytes);
    return report ? { done: total, total, report } : { done: this.#done, total };
  }

  async #judge(): Promise<CheckReport> {
    const report: CheckReport = { ok: false, problems: this.#problems, recovered: [] };
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { findings, recovered } = await this.#session.run((draft) => this.#round(draft));
      if (round === 0) report.problems = [...this.#problems, ...findings.map(toProblem)];
      report.recovered = report.recovered.concat(recovered);
      report.ok = findings.length === 0;
      if (!this.#repair || !findings.some(({ fix }) => fix)) break;
    }
    return report;
  }

  async #round(draft: Draft): Promise<{ findings: Finding[]; recovered: string[] }> {
    const session = this.#session;
    await this.image.prepare(() => {});
    this.image.advance();
    const kinds = examine(new Census(this.image, session.replica.counters));
    const toMend = this.#repair ? kinds.find((findings) => findings[0]?.fix) : undefined;
    const recovered: string[] = [];
    if (toMend) {
      const mend = newCall(function* (context) {
        for (const finding of toMend) yield* finding.fix!(context, (path) => recovered.push(path)) ?? [];
        context.draft.changes.push({ kind: 'unknown' });
        context.draft.strict = true;
      }, session.environment.timeOfDay());
      await runCall(session, draft, mend);
    }
    return { findings: kinds.flat(), recovered };
  }
}

/** An engine's checks that are under way. */
export class Checks {
  readonly #session: Session;
  readonly #scheduler: Scheduler;
  readonly #jobs = new Map<number, Check>();

  constructor(session: Session, scheduler: Scheduler) {
    this.#session = session;
    this.#scheduler = scheduler;
  }

  step({ job, repair, cancel }: DriverRequest<'check'>): Promise<CheckStep> {
    return this.#scheduler.alone(async () => {
      if (repair && this.#session.caller.readOnly) throw fsError('EROFS');
      const check = this.#jobs.get(job) ?? new Check(this.#session, repair);
      this.#jobs.delete(job);
      try {
        const step = cancel ? { done: 0, total: 0 } : await check.step();
        if (!cancel && !step.report) this.#jobs.set(job, check);
        return step;
      } finally {
        if (!this.#jobs.has(job)) check.image.close();
        this.#session.replica.trim();
      }
    });
  }
}
