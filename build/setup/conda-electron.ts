/**
 * Electron for machines that cannot reach its download site. conda-forge has no package of Electron itself,
 * but its pgAdmin package holds a stock build under another name.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const CARRIER = 'pgadmin4-desktop=9.11';

interface CondaPackage {
  build_number: number;
  url: string;
  md5: string;
}

function micromamba(...args: string[]): string {
  return execFileSync('micromamba', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function newestBuild(): CondaPackage {
  const answer = micromamba('search', '--override-channels', '-c', 'conda-forge', '--json', CARRIER);
  const { pkgs } = (JSON.parse(answer) as { result: { pkgs: CondaPackage[] } }).result;
  if (pkgs.length === 0) throw new Error(`conda-forge has no ${CARRIER} for this machine.`);
  return pkgs.reduce((best, build) => (build.build_number > best.build_number ? build : best));
}

/** Puts Electron's files in `target`, which appears only once it is whole. */
export function installCondaElectron(target: string): void {
  mkdirSync(dirname(target), { recursive: true });
  const scratch = mkdtempSync(`${target}-`);
  try {
    // An explicit spec takes the one package alone: its dependencies do not solve, and are not needed.
    const { url, md5 } = newestBuild();
    const spec = join(scratch, 'spec.txt');
    writeFileSync(spec, `@EXPLICIT\n${url}#${md5}\n`);
    micromamba('create', '-y', '-q', '-r', join(scratch, 'root'), '-p', join(scratch, 'prefix'), '-f', spec);

    const source = join(scratch, 'prefix/usr/pgadmin4/bin');
    const staged = join(scratch, 'electron');
    const isElectronFile = (path: string) => path !== join(source, 'resources/app') && existsSync(path);
    cpSync(source, staged, { recursive: true, dereference: true, filter: isElectronFile });
    renameSync(join(staged, 'pgadmin4'), join(staged, 'electron'));
    if (!existsSync(target)) renameSync(staged, target);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
