import type { Volume } from 'cairnfs';
import { codeOf } from '../ui/words.ts';

const CHANNEL = 'ide:snapshots';
const teller = new BroadcastChannel(CHANNEL);

/** No watcher hears of snapshots, so the tabs tell each other, and themselves. */
export function onSnapshots(listener: () => unknown): void {
  new BroadcastChannel(CHANNEL).onmessage = listener;
}

export async function takeSnapshot(volume: Volume, name: string): Promise<void> {
  await volume.snapshot(name);
  teller.postMessage(name);
}

export async function deleteSnapshot(volume: Volume, name: string): Promise<void> {
  await volume.deleteSnapshot(name);
  teller.postMessage(name);
}

/** Takes a snapshot called `name`, with a number if that is taken, and gives what it is called. */
export async function keepUndo(volume: Volume, name: string): Promise<string> {
  for (let number = 1; ; number++) {
    const free = number === 1 ? name : `${name} ${number}`;
    try {
      await takeSnapshot(volume, free);
      return free;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}
