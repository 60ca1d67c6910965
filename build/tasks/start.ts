import { pathToFileURL } from 'node:url';
import { bundlePath } from '../../electron/engine/bundles';
import { buildDist } from '../dist';
import { setUpWindow } from '../setup';

const COMMANDS =
  'list scan export encode detect partitions mount merge chip help --help -h --version -V'.split(' ');

await buildDist();
const obstacle = COMMANDS.includes(process.argv[2]) ? undefined : setUpWindow();
if (obstacle) {
  console.error(`The window cannot open: ${obstacle}.`);
  process.exit(2);
}

// npm runs scripts in the project's root, but relative paths are meant from where the user typed them.
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(bundlePath('cli.js')).href);
