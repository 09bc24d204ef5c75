/** All that `readable-stream` needs of `process`. The usual polyfill waits for a timer, which a hidden tab slows. */

let ticks: (() => void)[] = [];
let isScheduled = false;

/** As in Node, ticks that a tick adds run before any promise job. */
function drain(): void {
  while (ticks.length > 0) {
    const due = ticks;
    ticks = [];
    for (const tick of due) {
      try {
        tick();
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
  isScheduled = false;
}

export function nextTick<Values extends unknown[]>(callback: (...values: Values) => void, ...values: Values): void {
  ticks.push(() => callback(...values));
  if (!isScheduled) queueMicrotask(drain);
  isScheduled = true;
}
