/** Installs with npm, as on a machine that has Node and git, but no compiler, Python, FUSE or Electron. */
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { mustRun, scratchFolder, USER_ENV } from './support';

const WITHHELD = /gcc|[cg]\+\+|^cc$|clang|make|python|fusermount/;

function linkPrograms(folder: string): void {
  mkdirSync(folder);
  const places = process.env
    .PATH!.split(delimiter)
    .filter((place) => existsSync(place) && !place.includes('node_modules'));
  const programs = new Map(
    places.reverse().flatMap((place) => readdirSync(place).map((name) => [name, join(place, name)])),
  );
  for (const [name, path] of programs) if (!WITHHELD.test(name)) symlinkSync(path, join(folder, name));
}

export function bareMachine() {
  const folder = scratchFolder();
  const env = {
    ...USER_ENV,
    PATH: join(folder, 'path'),
    XDG_CACHE_HOME: join(folder, 'cache'),
    ELECTRON_OVERRIDE_DIST_PATH: undefined,
  };

  /** Into a new folder of this name. */
  function install(name: string, ...args: string[]): void {
    if (!existsSync(env.PATH)) linkPrograms(env.PATH);
    const prefix = join(folder, name);
    mkdirSync(prefix);
    writeFileSync(join(prefix, 'package.json'), '{}');
    mustRun('npm', ['install', '--prefer-offline', '--no-audit', '--prefix', prefix, ...args], {
      cwd: prefix,
      env,
    });
  }
  return { folder, env, install };
}
