/** A Debian package of the unpacked app, made with dpkg-deb. It has no scripts, so installing it only copies files. */
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { bundlePath } from '../../electron/engine/bundles';
import manifest from '../../package.json';
import { ROOT } from '../paths';
import { FONT_PACKAGES, FUSE_PACKAGES, WINDOW_PACKAGES } from '../setup/system';
import type { LinuxPackaging } from './linux';

const APP = 'usr/lib/nandscope';
const COMPLETIONS = {
  bash: 'usr/share/bash-completion/completions/nandscope',
  zsh: 'usr/share/zsh/vendor-completions/_nandscope',
  fish: 'usr/share/fish/vendor_completions.d/nandscope.fish',
};
/** Debian 13 and Ubuntu 24.04 add "t64" to their names. */
const RENAMED = ['libgtk-3-0', 'libasound2'];

const outputOf = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' });

function control(stage: string, architecture: string, homepage?: string): string {
  const libraries = WINDOW_PACKAGES.map(({ name }) =>
    RENAMED.includes(name) ? `${name}t64 | ${name}` : name,
  );
  const fields = {
    Package: manifest.name,
    // "1.0.0-rc.1" has to sort before "1.0.0".
    Version: manifest.version.replace('-', '~'),
    Architecture: architecture,
    Maintainer: manifest.author,
    'Installed-Size': parseInt(outputOf('du', '-sk', '--apparent-size', stage)),
    Depends: [...libraries, 'libudev1'].join(', '),
    Recommends: [...FUSE_PACKAGES, ...FONT_PACKAGES].map(({ name }) => name).join(', '),
    Section: 'electronics',
    Priority: 'optional',
    Homepage: homepage,
    Description: `${manifest.description}\n A window and a command line that lead from a dump to its files, with a verdict on each.`,
  };
  return Object.entries(fields)
    .flatMap(([key, value]) => (value ? `${key}: ${value}\n` : []))
    .join('');
}

function layOut(stage: string, app: string): void {
  const place = (path: string) => {
    mkdirSync(dirname(join(stage, path)), { recursive: true });
    return join(stage, path);
  };
  cpSync(app, place(APP), { recursive: true });
  symlinkSync('../lib/nandscope/nandscope', place('usr/bin/nandscope'));
  renameSync(place(`${APP}/nandscope.desktop`), place('usr/share/applications/nandscope.desktop'));
  renameSync(place(`${APP}/nandscope.png`), place('usr/share/icons/hicolor/512x512/apps/nandscope.png'));
  const licence = `On Debian, the licence is in /usr/share/common-licenses/Apache-2.0. The others are in /${APP}.`;
  writeFileSync(
    place('usr/share/doc/nandscope/copyright'),
    `${readFileSync(join(ROOT, 'NOTICE'))}\n${licence}\n`,
  );
  for (const [shell, path] of Object.entries(COMPLETIONS))
    writeFileSync(place(path), outputOf(process.execPath, bundlePath('cli.js'), 'completion', shell));
  mkdirSync(place('DEBIAN'));
}

/** Gives the path of the package, which lies beside `app`. */
export function buildDeb(app: string, { compress, homepage }: LinuxPackaging): string {
  const architecture = outputOf('dpkg', '--print-architecture').trim();
  const deb = join(dirname(app), `nandscope-${manifest.version}-linux-${architecture}.deb`);
  const stage = mkdtempSync(join(dirname(app), '.deb-'));
  try {
    layOut(stage, app);
    writeFileSync(join(stage, 'DEBIAN/control'), control(stage, architecture, homepage));
    execFileSync('chmod', ['-R', 'u=rwX,go=rX', stage]);
    // Chromium's sandbox falls back on this helper where user namespaces are restricted, as in Ubuntu 24.04.
    chmodSync(join(stage, APP, 'chrome-sandbox'), 0o4755);
    const compression = compress ? ['-Zxz', '-z3'] : ['-Znone'];
    execFileSync('dpkg-deb', ['--root-owner-group', ...compression, '--build', stage, `${deb}.partial`]);
    renameSync(`${deb}.partial`, deb);
    return deb;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
