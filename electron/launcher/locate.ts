import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export interface ElectronInstall {
  /** The unpacked distribution. */
  readonly folder: string;
  readonly executable: string;
  readonly version: string;
}

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

/** Where set-up keeps an Electron that did not come through its npm package. All checkouts share it. */
export function cachedElectronFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'nandscope', 'electron');
}

/** The folder of the `electron` npm package, which an install of the command line alone does not have. */
export function electronPackageFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Looks for an Electron binary, and never downloads one. */
export function findElectron(): ElectronInstall | undefined {
  const npmPackage = electronPackageFolder();
  const folders = [
    process.env.ELECTRON_OVERRIDE_DIST_PATH,
    npmPackage && join(npmPackage, 'dist'),
    cachedElectronFolder(),
  ];
  for (const folder of folders) {
    if (!folder) continue;
    const executable = join(folder, EXECUTABLES[process.platform] ?? 'electron');
    if (existsSync(executable)) return { folder, executable, version: versionIn(folder) };
  }
  return undefined;
}

function versionIn(folder: string): string {
  const file = join(folder, 'version');
  return existsSync(file) ? readFileSync(file, 'utf8').trim().replace(/^v/, '') : 'unknown';
}

/** Chromium refuses to start as root with its sandbox on. Every other user keeps it. */
export function sandboxSwitches(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Chromium can be told to do without a display, and otherwise crashes for want of one. */
export function displayObstacle(args: readonly string[]): string | undefined {
  if (hasDisplay() || args.some((arg) => /^--(headless|ozone-platform|display)/.test(arg))) return undefined;
  return (
    'The window needs a display, and neither DISPLAY nor WAYLAND_DISPLAY is set. ' +
    '"nandscope --help" lists the commands that work without one.'
  );
}
