/** Fails if files or folders import each other. Imports of types count too. */
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../paths';
import { findCircles, type Import } from './circles';

const FOLDERS = ['build', 'core', 'electron', 'presets', 'renderer', 'test'];
const OPTIONS = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };

const fromRoot = (path: string) => relative(ROOT, path).replaceAll(sep, '/');

function importsOf(file: string): Import[] {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) => ts.resolveModuleName(fileName, file, OPTIONS, ts.sys).resolvedModule ?? [])
    .map(({ resolvedFileName }) => ({ from: fromRoot(file), to: fromRoot(resolvedFileName) }));
}

const files = FOLDERS.flatMap((folder) => ts.sys.readDirectory(join(ROOT, folder), ['.ts', '.tsx']));
for (const { members, weakestStep } of findCircles(files.flatMap(importsOf))) {
  console.error(`Circle: ${[...members, members[0]].join(' → ')}`);
  for (const { from, to } of weakestStep) console.error(`  ${from} imports ${to}`);
  process.exitCode = 1;
}
