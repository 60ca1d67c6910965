import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

/** What `extract` must have written into `out` from the generated sample: every file but the damaged one. */
export function expectSampleTree(out: string): void {
  const { fileSystems } = JSON.parse(readFileSync(join(out, 'files.json'), 'utf8'));
  const written = fileSystems
    .flatMap(({ entries }) => entries)
    .filter(({ type, file }) => type === 'file' && file);
  expect(written.map(({ file }) => file)).toEqual(
    expect.arrayContaining(['files/kernel/kernel', 'files/data/README.txt', 'files/data/camera/sky.bmp']),
  );
  for (const { file, sha256 } of written)
    expect(
      createHash('sha256')
        .update(readFileSync(join(out, file)))
        .digest('hex'),
      file,
    ).toBe(sha256);
  expect(readFileSync(join(out, 'files/data/etc/wifi.conf'), 'utf8')).toBe('ssid=hilltop\npsk=nimbus-77\n');
  expect(existsSync(join(out, 'files/data/var/readings.csv'))).toBe(false);
}
