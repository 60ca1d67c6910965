/** A Windows to run the command line in: Debian's Wine, and conda-forge's Node for Windows. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachedElectronFolder } from '../../electron/launcher/locate';
import { ensureSystemPackages, hasCommand, missingPackages, WINE_PACKAGES } from './system';

const FOLDER = join(dirname(cachedElectronFolder()), 'windows');
export const WINDOWS_NODE = join(FOLDER, 'node.exe');
export const WINE_PREFIX = join(FOLDER, 'prefix');

/** With no display, no offer to download .NET or a browser, and no entries in the user's menus. */
export const wineEnv = (prefix = WINE_PREFIX) => ({
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  LANG: 'C.UTF-8',
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
});

function install(): void {
  console.error('Setting up Wine, and taking Node for Windows from conda-forge…');
  mkdirSync(dirname(FOLDER), { recursive: true });
  const scratch = mkdtempSync(`${FOLDER}-`);
  try {
    const staged = join(scratch, 'windows');
    const source = [
      '--platform',
      'win-64',
      '--override-channels',
      '-c',
      'conda-forge',
      '--no-deps',
      'nodejs=22',
    ];
    execFileSync('micromamba', ['create', '-y', '-q', '-r', join(scratch, 'root'), '-p', staged, ...source]);
    const options = { env: wineEnv(join(staged, 'prefix')), stdio: 'ignore' } as const;
    // Node refuses Wine's usual Windows 7.
    execFileSync('wine', ['winecfg', '-v', 'win10'], options);
    execFileSync('wineserver', ['--wait'], options);
    renameSync(staged, FOLDER);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Gets what is missing. Returns why Windows programs still cannot run, if they cannot. */
export function setUpWine(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return 'Wine is used only on Linux on x64';
  ensureSystemPackages(WINE_PACKAGES);
  if (missingPackages(WINE_PACKAGES).length > 0) return 'Wine is missing';
  if (existsSync(FOLDER)) return undefined;
  if (!hasCommand('micromamba')) return 'micromamba is missing, which fetches Node for Windows';
  install();
  return undefined;
}
