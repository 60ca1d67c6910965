/**
 * Installs the project's packages if they are missing or stale, then runs a task from build/tasks.
 * It is plain JavaScript without imports of its own, since it is the first thing to run in a fresh clone.
 *
 *   node build/bootstrap.js TASK [ARGUMENT...]
 */
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = resolve(fileURLToPath(import.meta.url), '../..');
const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function fail(message) {
  console.error(message);
  process.exit(2);
}

function checkNodeVersion() {
  const needed = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    fail(`Building nandscope needs Node ${needed} or newer, and this is ${process.versions.node}.`);
  }
}

/** The packages that are not installed in the version that the lockfile names. */
function stalePackages() {
  return Object.entries(readJson('package-lock.json').packages)
    .filter(([path, { optional }]) => path !== '' && !optional)
    .filter(([path, { version }]) => {
      return (
        !existsSync(join(ROOT, path, 'package.json')) || readJson(path, 'package.json').version !== version
      );
    })
    .map(([path]) => path);
}

function installPackages() {
  // A linked folder belongs to another checkout, and reinstalling would pull it from under that one.
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (stalePackages().length === 0) return;

  console.error('Installing packages…');
  // The flags undo what a surrounding "npm install --global" or "--omit" passes down. No package needs its
  // install script, and ours would come back here.
  const command = 'npm ci --ignore-scripts --include=dev --include=optional --global=false --dry-run=false';
  const { status } = spawnSync(`${command} --loglevel=error`, {
    cwd: ROOT,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) fail('The packages could not be installed. See what npm said above.');
}

checkNodeVersion();
installPackages();

const [task] = process.argv.splice(2, 1);
(await import('tsx/esm/api')).register({ tsconfig: join(ROOT, 'tsconfig.json') });
await import('./toml-as-text.ts');
await import(`./tasks/${task}.ts`);
