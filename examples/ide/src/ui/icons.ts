import { element } from './element.ts';

const FILE = 'M9 1.500H4a1 1 0 0 0-1 1v11a1 1 0 0 0 1 1h8a1 1 0 0 0 1-1v-8zM9 1.500v4h4';
const FOLDER = 'M1.500 4a1 1 0 0 1 1-1H6l1.500 2h6a1 1 0 0 1 1 1v6a1 1 0 0 1-1 1h-11a1 1 0 0 1-1-1z';

const PATHS = {
  file: FILE,
  folder: FOLDER,
  link: `${FILE}M6 12l4-4M7.500 8H10v2.500`,
  newFile: `${FILE}M8 8v4M6 10h4`,
  newFolder: `${FOLDER}M8 7v4M6 9h4`,
  chevron: 'M6 4l4 4-4 4',
  close: 'M4.500 4.500l7 7M11.500 4.500l-7 7',
  more: 'M3 7.500v1h1v-1zM7.500 7.500v1h1v-1zM12 7.500v1h1v-1z',
  reload: 'M13 8a5 5 0 1 1-1.700-3.800M12 1.500v3H9',
  outside: 'M7 3H3v10h10V9M9.500 2.500h4v4M13.500 2.500L8 8',
  upload: 'M8 10V2.500M5 5.500l3-3 3 3M2.500 10.500v3h11v-3',
  download: 'M8 2.500V10M5 7l3 3 3-3M2.500 10.500v3h11v-3',
  theme: 'M13.500 9.500a5.800 5.800 0 1 1-7-7 4.800 4.800 0 0 0 7 7z',
  trash: 'M2.500 4h11M6 4V2.500h4V4M4 4l.6 9.500h6.800L12 4',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const make = (tag: string) => document.createElementNS('http://www.w3.org/2000/svg', tag);
  const svg = make('svg');
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.classList.add('icon', `icon-${name}`);
  svg.ariaHidden = 'true';
  svg.appendChild(make('path')).setAttribute('d', PATHS[name]);
  return svg;
}

export function iconButton(name: IconName, label: string, onclick: () => unknown): HTMLButtonElement {
  return element('button', { type: 'button', className: 'quiet', title: label, ariaLabel: label, onclick }, icon(name));
}
