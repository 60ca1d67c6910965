import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { JSONReport } from '@playwright/test/reporter';
import type { JsonTestResults } from 'vitest/reporters';
import { hasDisplay } from '../../electron/launcher/locate';
import { ROOT } from '../paths';
import { DISPLAY_PACKAGES, missingPackages } from '../setup/system';

export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

const RESULTS = join(ROOT, 'test-results');
const REPORT = join(RESULTS, 'report.json');

const hasVirtualDisplay = () =>
  process.platform === 'linux' && missingPackages(DISPLAY_PACKAGES).length === 0;

export const canShowWindows = () => hasVirtualDisplay() || hasDisplay();

/** A filter may well match files of one suite only. */
const filtered = (filters: readonly string[], allowNone: string) =>
  filters.length > 0 ? [allowNone, ...filters] : [];

export function runVitest(project: 'unit' | 'package' | 'windows', filters: readonly string[]): Tally {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${REPORT}`];
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--project',
    project,
    // By itself vitest leaves one core idle, which is half of a small machine.
    '--maxWorkers=100%',
    ...reporters,
    ...filtered(filters, '--passWithNoTests'),
  ];
  return run(args, project === 'package', (report: JsonTestResults) => ({
    passed: report.numPassedTests,
    failed: report.numFailedTests,
    skipped: report.numPendingTests + report.numTodoTests,
  }));
}

export function runPlaywright(filters: readonly string[]): Tally {
  const args = [
    'node_modules/@playwright/test/cli.js',
    'test',
    '--reporter=list,json',
    ...filtered(filters, '--pass-with-no-tests'),
  ];
  return run(args, true, ({ stats }: JSONReport) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }));
}

function run<Report>(nodeArgs: string[], opensWindows: boolean, count: (report: Report) => Tally): Tally {
  mkdirSync(RESULTS, { recursive: true });
  rmSync(REPORT, { force: true });
  // A display of their own keeps the windows off the user's desktop, and at a known size.
  const display =
    opensWindows && hasVirtualDisplay() ? ['xvfb-run', '-a', '-s', '-screen 0 1920x1200x24'] : [];
  const [command, ...args] = [...display, process.execPath, ...nodeArgs];
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: REPORT };
  if (display.length > 0) Object.assign(env, { WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: 'x11' });
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', env });

  const tally = existsSync(REPORT)
    ? count(JSON.parse(readFileSync(REPORT, 'utf8')) as Report)
    : { passed: 0, failed: 0, skipped: 0 };
  // A runner can fail with no test failing, as when a file does not load.
  return status === 0 ? tally : { ...tally, failed: Math.max(1, tally.failed) };
}
