import { iconButton } from '../ui/icons.ts';
import { recall, remember } from '../ui/settings.ts';

/** Follows the system's theme until the user chooses the other one. */
export function themeButton(): HTMLElement {
  const { dataset } = document.documentElement;
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const systems = (): string => (prefersDark.matches ? 'dark' : 'light');
  const apply = (theme = recall('theme')): void => void (dataset.theme = typeof theme === 'string' ? theme : systems());
  prefersDark.addEventListener('change', () => apply());
  addEventListener('storage', () => apply());
  apply();
  return iconButton('theme', 'Switch between light and dark', () => {
    const other = dataset.theme === 'dark' ? 'light' : 'dark';
    remember('theme', other === systems() ? null : other);
    apply(other);
  });
}
