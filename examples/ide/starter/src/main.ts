// Change anything: it is saved as you type, compiled by
// the service worker, and shown in the preview.
import { drawStone, type Stone } from './stone.ts';

const title: string = 'Leave a mark';
const colours = ['#4a4458', '#6b5b6e', '#8a6f73', '#565a75'];

const cairn = document.querySelector('#cairn')!;

function addStone(): void {
  const level = cairn.children.length;
  const stone: Stone = {
    width: 170 * 0.82 ** level,
    tilt: Math.sin(level * 2.4) * 5,
    colour: colours[level % colours.length]!,
  };
  cairn.append(drawStone(stone));
}

for (let count = 0; count < 5; count++) addStone();

document.querySelector('h1')!.textContent = title;
document.querySelector('button')!.onclick = addStone;
