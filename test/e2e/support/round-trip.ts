import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { bundlePath } from '../../../electron/engine/bundles';
import type { RunningApp } from './launch';
import { saveConfigAs } from './window';

/** Saves the window's config, with which the command line must export `expected` from the dump. */
export async function expectSavedConfigExports(app: RunningApp, dump: string, expected: Uint8Array) {
  const folder = mkdtempSync(join(app.userData, 'round-trip-'));
  const [config, output] = [join(folder, 'painted.toml'), join(folder, 'out')];
  await saveConfigAs(app, config);
  execFileSync(process.execPath, [bundlePath('cli.js'), 'export', dump, '-c', config, '-o', output], {
    stdio: 'pipe',
  });
  expect(readFileSync(join(output, 'whole_chip.bin')).equals(expected), 'the exported bytes').toBe(true);
}
