import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';
import { ROOT } from './paths';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const PREAMBLE = `nandscope ships with the packages below, each under its own licence. The desktop app also holds
Electron and Chromium, whose licences lie beside its executable.`;
const RULE = `\n\n${'-'.repeat(100)}\n\n`;

const manifestIn = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;

/** The licence of each package that has code in a bundle, or that is installed beside the bundles. */
export function thirdPartyNotices(metafiles: readonly Metafile[]): string {
  const folders = new Set([...metafiles.flatMap(bundledPackages), ...runtimePackages(ROOT)]);
  return `${[PREAMBLE, ...[...folders].map(noticeOf).sort()].join(RULE)}\n`;
}

function bundledPackages({ outputs }: Metafile): string[] {
  return Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [])
    .map((folder) => join(ROOT, folder));
}

function runtimePackages(folder: string): string[] {
  const { dependencies, optionalDependencies } = manifestIn(folder);
  return Object.keys({ ...dependencies, ...optionalDependencies })
    .map((name) => join(ROOT, 'node_modules', name))
    .filter((dependency) => existsSync(dependency))
    .flatMap((dependency) => [dependency, ...runtimePackages(dependency)]);
}

function noticeOf(folder: string): string {
  const { name, version, license } = manifestIn(folder);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, and cannot be shipped.`);
  return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}
