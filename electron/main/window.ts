import { BrowserWindow, nativeTheme, screen } from 'electron';
import { bundlePath } from '../engine/bundles';
import { confineContents } from './security';
import type { Settings } from './settings';

/** The page's own background, so that nothing flashes before it loads. */
const BACKGROUNDS = { light: '#ffffff', dark: '#15181d' };

export function createWindow(settings: Settings): BrowserWindow {
  const { width, height, maximized } = settings.values.window;
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'nandscope',
    icon: bundlePath('icon.png'),
    width: Math.min(width, room.width),
    height: Math.min(height, room.height),
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUNDS.dark : BACKGROUNDS.light,
    webPreferences: {
      preload: bundlePath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  confineContents(window.webContents);

  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    settings.change({ window: { width, height, maximized: window.isMaximized() } });
  });
  return window;
}
