import { pathToFileURL } from 'node:url';
import { opensWindow } from '../../electron/cli/command-line';
import { bundlePath } from '../../electron/engine/bundles';
import { buildDist } from '../dist';
import { setUpWindow } from '../setup';

await buildDist();

// npm runs scripts in the project's root, but relative paths are meant from where the user typed them.
process.chdir(process.env.INIT_CWD ?? '.');
const obstacle = opensWindow(process.argv.slice(2)) ? setUpWindow() : undefined;
if (obstacle) {
  console.error(`The window cannot open: ${obstacle}.`);
  process.exit(2);
}

// npm passes a signal on to its shell only, which dies without telling us.
const shell = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(watch);
  process.kill(process.pid, 'SIGTERM');
}, 250).unref();

await import(pathToFileURL(bundlePath('cli.js')).href);
