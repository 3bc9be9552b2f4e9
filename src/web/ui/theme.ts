import { Cell } from '../api/cell';

const KEY = 'slackline.theme';

export const THEMES = { system: 'System theme', light: 'Light theme', dark: 'Dark theme' } as const;

export const theme = new Cell(localStorage.getItem(KEY) ?? 'system');

export function applyTheme(name = theme.get()): void {
  document.documentElement.dataset.theme = name;
  localStorage.setItem(KEY, name);
  theme.set(name);
}
