import { element } from '../ui/element.ts';

const LEAST_PX = 140;
const STEP_PX = 24;

/** Lets the user drag one edge of a pane, or move it with the arrow keys. The size goes in `--<the pane's id>`. */
export function addSplitter(pane: HTMLElement, edge: 'left' | 'right' | 'top'): void {
  const isUpright = edge !== 'top';
  const handle = element('div', {
    role: 'separator',
    className: `splitter ${edge}`,
    tabIndex: 0,
    ariaLabel: `Resize ${pane.ariaLabel}`,
    ariaOrientation: isUpright ? 'vertical' : 'horizontal',
  });
  const size = (): number => (isUpright ? pane.offsetWidth : pane.offsetHeight);
  const room = (): number => (isUpright ? innerWidth : innerHeight);
  const describe = (): void => void (handle.ariaValueNow = String(Math.round((100 * size()) / room())));

  function moveBy(distance: number): void {
    const wanted = size() + (edge === 'right' ? distance : -distance);
    document.body.style.setProperty(`--${pane.id}`, `${Math.max(LEAST_PX, Math.min(wanted, room() * 0.6))}px`);
    describe();
  }

  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) {
      moveBy((isUpright ? clientX : clientY) - pane.getBoundingClientRect()[edge]);
    }
  };
  handle.onkeydown = ({ key }) => {
    const direction = (isUpright ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown']).indexOf(key);
    if (direction >= 0) moveBy(direction === 0 ? -STEP_PX : STEP_PX);
  };
  pane.append(handle);
  describe();
}
