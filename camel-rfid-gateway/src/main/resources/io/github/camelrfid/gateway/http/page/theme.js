// Follows the system's light or dark theme until the user chooses the other one.

import { byId } from './dom.js';

const STORAGE_KEY = 'rfid-theme';

export function startTheme() {
  const systemDark = window.matchMedia('(prefers-color-scheme: dark)');
  const systemTheme = () => (systemDark.matches ? 'dark' : 'light');
  let chosen = withStorage((storage) => storage.getItem(STORAGE_KEY));
  const apply = () => {
    const theme = chosen || systemTheme();
    document.documentElement.dataset.theme = theme;
    byId('theme').setAttribute('aria-pressed', String(theme === 'dark'));
  };
  systemDark.addEventListener('change', apply);
  byId('theme').addEventListener('click', () => {
    const other = (chosen || systemTheme()) === 'dark' ? 'light' : 'dark';
    chosen = other === systemTheme() ? '' : other;
    withStorage((storage) => storage.setItem(STORAGE_KEY, chosen));
    apply();
  });
  apply();
}

/** A browser that blocks cookies also refuses storage. The choice then lasts until the page is reloaded. */
function withStorage(action) {
  try {
    return action(window.localStorage);
  } catch {
    return null;
  }
}
