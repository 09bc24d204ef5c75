export interface Stone {
  /** In pixels. */
  width: number;
  /** In degrees. */
  tilt: number;
  colour: string;
}

export function drawStone({ width, tilt, colour }: Stone): HTMLElement {
  const stone = document.createElement('div');
  stone.className = 'stone';
  stone.style.width = `${width}px`;
  stone.style.height = `${10 + width / 4}px`;
  stone.style.rotate = `${tilt}deg`;
  stone.style.background = colour;
  return stone;
}
