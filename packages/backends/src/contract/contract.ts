import type { ErrorCode } from '@cairnfs/core';
import { CASES, REQUESTS } from './capabilities.ts';
import { whenFull } from './full.ts';
import { type Cases, making, Probe, TREE, writing } from './probe.ts';
import { READING } from './reading.ts';
import type { Capability, ContractCase, Subject } from './subject.ts';

/** Gives an empty backend the files that every case starts from. */
export async function plant(probe: Pick<Probe, 'call'>): Promise<void> {
  const requests = Array.from(TREE, ([path, content]) => (content ? writing(`/${path}`, content) : making(`/${path}`)));
  await Promise.all(requests.map((request) => probe.call(request)));
}

function casesFor(capability: Capability, has: readonly Capability[]): Cases {
  if (has.includes(capability)) return CASES[capability];
  const requests = REQUESTS[capability];
  if (!requests) return {};
  const codes: ErrorCode[] = capability === 'write' ? ['EROFS'] : ['ENOTSUP', 'EROFS'];
  return {
    async [`refuses what needs '${capability}', and changes nothing`](probe) {
      for (const request of requests()) await probe.refuses(request, ...codes);
      await probe.isUnchanged();
    },
  };
}

/** The cases that a backend must pass. They need no test runner, so they also run in a page. */
export function driverContract(subject: Subject): ContractCase[] {
  const has = subject.capabilities;
  const groups = [READING, ...(Object.keys(CASES) as Capability[]).map((capability) => casesFor(capability, has))];
  if (subject.fill) groups.push(whenFull(subject.fill));
  return groups.flatMap(Object.entries<Cases[string]>).map(([name, check]) => ({
    name,
    async run() {
      const backend = await subject.create(TREE);
      const probe = new Probe(await backend.open(), () => backend.open());
      try {
        if (has.includes('write') && (await probe.list('/')).length === 0) await plant(probe);
        await check(probe);
      } finally {
        await probe.driver.close();
      }
    },
  }));
}
