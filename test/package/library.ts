/** The library as a user's project meets it. */
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../../build/paths';
import { generateSample } from '../../core/sample';
import { readPage } from '../unit/docs/markdown';
import { mustRun, run } from './support';

const EXAMPLES = readPage('docs/library.md').blocks.filter(({ language }) => language === 'js');

/** Each prints what its comments say, and then ends by itself, so no worker is left. */
export function expectLibraryExamples(project: string, count = EXAMPLES.length): void {
  const cwd = mkdtempSync(join(project, 'examples-'));
  writeFileSync(join(cwd, 'dump.bin'), generateSample());
  expect(EXAMPLES.length).toBeGreaterThan(0);
  for (const [i, { text }] of EXAMPLES.slice(0, count).entries()) {
    writeFileSync(join(cwd, `${i}.mjs`), text);
    const printed = mustRun(process.execPath, [`${i}.mjs`], { cwd, timeout: 120_000 });
    expect(printed.split('\n').filter(Boolean)).toEqual(text.match(/(?<=console\.log.* \/\/ ).*/g));
  }
}

export function expectLibraryTypes(project: string): void {
  const cwd = mkdtempSync(join(project, 'types-'));
  const misuse = "await extract(dump, { directory: 'out', badBlocks: 'drop' });";
  writeFileSync(join(cwd, 'use.mts'), EXAMPLES[0].text + misuse);
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  const { stdout } = run(
    process.execPath,
    [join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, ...types, 'use.mts'],
    { cwd },
  );
  expect(stdout.trim().split('\n')).toEqual([expect.stringContaining('"drop"')]);
}
