/** Runs the cases in ../shared/cases, whose README explains the fields of `case.json`. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DIST } from '../../build/paths';
import { hasShared, sharedJson, sharedNames, sharedPath } from './shared';

interface Outcome {
  exit?: number[];
  files?: Record<string, string>;
  json?: object;
  says?: string[];
  neverSays?: string[];
}

function runSteps(cwd: string, steps: string[][]) {
  const run = { status: 0 as number | null, lastOutput: '', said: '' };
  for (const step of steps) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(DIST, 'cli.js'), ...step], {
      cwd,
      encoding: 'utf8',
    });
    Object.assign(run, { status, lastOutput: stdout, said: run.said + stdout + stderr });
    if (status !== 0) break;
  }
  return run;
}

function hashOfMatches(folder: string, glob: string): string {
  const pattern = new RegExp(`^${glob.replaceAll('.', '\\.').replaceAll('*', '[^/]*')}$`);
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const hash = createHash('sha256');
  for (const path of paths.filter((path) => pattern.test(path)).sort()) {
    hash.update(readFileSync(join(folder, path)));
  }
  return hash.digest('hex');
}

function hasPart(text: string, part: object): boolean {
  try {
    expect(JSON.parse(text)).toMatchObject(part);
    return true;
  } catch {
    return false;
  }
}

function shortfalls(outcome: Outcome, folder: string, run: ReturnType<typeof runSteps>): string[] {
  const { exit = [0], files = {}, json, says = [], neverSays = [] } = outcome;
  const isSaid = (pattern: string) => new RegExp(pattern, 'i').test(run.said);
  return [
    ...(exit.includes(run.status!) ? [] : [`status ${run.status}`]),
    ...Object.keys(files).filter((glob) => hashOfMatches(folder, glob) !== files[glob]),
    ...(!json || hasPart(run.lastOutput, json) ? [] : [`JSON lacks ${JSON.stringify(json)}`]),
    ...says.filter((pattern) => !isSaid(pattern)).map((pattern) => `does not say ${pattern}`),
    ...neverSays.filter(isSaid).map((pattern) => `says ${pattern}`),
  ];
}

/**
 * Tests that each case ends in its best outcome. `lesserOutcomes` gives, for the cases that do not, the place in
 * `right` of the acceptable outcome that they end in.
 */
export function testCases(
  kind: 'verdicts' | 'drivers' | 'detection',
  names = sharedNames(join('cases', kind)),
  lesserOutcomes: Record<string, number> = {},
): void {
  describe.skipIf(!hasShared)(`the cases on ${kind}`, () => {
    it.each(names)('%s', { timeout: 300_000 }, (name) => {
      const { steps, right } = sharedJson('cases', kind, name, 'case.json');
      const folder = mkdtempSync(join(tmpdir(), 'nandscope-case-'));
      try {
        for (const file of sharedNames(join('cases', kind, name))) {
          copyFileSync(sharedPath('cases', kind, name, file), join(folder, file));
        }
        const run = runSteps(folder, steps);
        expect(shortfalls(right[lesserOutcomes[name] ?? 0], folder, run), run.said).toEqual([]);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
  });
}
