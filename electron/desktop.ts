/**
 * Where Electron starts. The packaged app has no Node beside it, so it runs commands itself. Chromium waits for
 * this module, so a command is over before a display or a GPU would be asked for.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { opensWindow } from './cli/command-line';
import { displayObstacle } from './launcher/locate';

const LAUNCHER_SWITCHES = ['--no-sandbox', '--log-level=3'];
/** From this major version on, Electron has its OpenGL layer linked in. */
const FIRST_WITH_ANGLE = 44;

const args = process.argv.slice(1).filter((arg) => !LAUNCHER_SWITCHES.includes(arg));
// From a checkout, the launcher has already chosen the window.
const isPackaged = process.defaultApp !== true;

if (isPackaged && !opensWindow(args)) {
  const { runCli } = await import('./cli/run');
  process.exit(await runCli(args));
}

const obstacle = displayObstacle(args);
if (obstacle) {
  console.error(`nandscope: ${obstacle}`);
  process.exit(2);
}
// conda-forge's Electron lacks this library, and would start three GPU processes before it gave up.
const needsLibrary = process.platform === 'linux' && parseInt(process.versions.electron) < FIRST_WITH_ANGLE;
if (needsLibrary && !existsSync(join(process.execPath, '../libGLESv2.so'))) app.disableHardwareAcceleration();
await import('./main');
