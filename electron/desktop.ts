/**
 * Where Electron starts. The packaged app has no Node beside it, so it runs commands itself. Chromium waits for
 * this module, so a command is over before a display or a GPU would be asked for.
 */
import { opensWindow } from './cli/command-line';
import { displayObstacle } from './launcher/locate';

const args = process.argv.slice(1).filter((arg) => arg !== '--no-sandbox');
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
await import('./main');
