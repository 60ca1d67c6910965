import { create } from 'zustand';
import type { Preferences } from '../../electron/protocol';

export const usePreferences = create<Preferences>(() => ({ theme: 'system', recentDumps: [], panes: {} }));

/** The theme in force. It changes after the page's tokens do, so a canvas can redraw on it. */
export const useTheme = create<'light' | 'dark'>(() => 'light');

/** Reading a token makes the browser bring every style up to date, so each is read once per theme. */
const tokens = new Map<string, string>();

/** The present value of a token such as `--role-data`. */
export function themeToken(name: `--${string}`): string {
  const value = tokens.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(name);
  tokens.set(name, value);
  return value;
}

export function followTheme() {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  function apply() {
    const { theme: choice } = usePreferences.getState();
    const theme = choice !== 'system' ? choice : systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = theme;
    tokens.clear();
    useTheme.setState(theme, true);
  }
  systemIsDark.addEventListener('change', apply);
  usePreferences.subscribe(apply);
  apply();
}
