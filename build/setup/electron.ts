import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import {
  cachedElectronFolder,
  electronPackageFolder,
  findElectron,
  type ElectronInstall,
} from '../../electron/launcher/locate';
import { installCondaElectron } from './conda-electron';
import { hasCommand } from './system';

const DOWNLOAD_TIMEOUT_MS = 15 * 60_000;

/** Gets Electron's binary if there is none: the official download, or else conda-forge's. Says why if it cannot. */
export function ensureElectron(): ElectronInstall | undefined {
  const electron = findElectron() ?? downloadOfficial() ?? takeFromCondaForge();
  if (!electron) {
    console.error(
      "Electron's binary could not be had. Allow its download, install micromamba (Linux), " +
        'or set ELECTRON_OVERRIDE_DIST_PATH to an unpacked Electron.',
    );
  }
  return electron;
}

function downloadOfficial(): ElectronInstall | undefined {
  const folder = electronPackageFolder();
  if (!folder) return undefined;
  console.error('Downloading Electron…');
  const { status, stderr } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (status !== 0) console.error(`The download failed: ${stderr.split('\n')[0] || 'it took too long'}`);
  return findElectron();
}

function takeFromCondaForge(): ElectronInstall | undefined {
  if (process.platform !== 'linux' || !hasCommand('micromamba')) return undefined;
  console.error('Taking Electron from conda-forge…');
  try {
    installCondaElectron(cachedElectronFolder());
  } catch (error) {
    console.error(`That failed: ${(error as Error).message}`);
  }
  return findElectron();
}
