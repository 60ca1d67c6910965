import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { InputError } from '../../core/errors';
import { APP_FOLDER } from '../engine/bundles';
import { displayObstacle, findElectron, sandboxSwitches } from './locate';

const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Opens the window from plain Node with the user's arguments, and gives its exit status once it closes. */
export async function openWindow(args: readonly string[]): Promise<number> {
  const electron = findElectron();
  if (!electron) {
    throw new InputError(
      'The window needs Electron, which is not installed. Use the desktop app, run "npm start" in a clone, ' +
        'or set ELECTRON_OVERRIDE_DIST_PATH to a folder that holds it. "nandscope --help" lists the commands that work without it.',
    );
  }
  const obstacle = displayObstacle(args);
  if (obstacle) throw new InputError(obstacle);
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(electron.executable, [...sandboxSwitches(), APP_FOLDER, ...args], {
    stdio: 'inherit',
    env,
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  const [status] = (await once(child, 'exit')) as [number | null];
  return status ?? 1;
}
