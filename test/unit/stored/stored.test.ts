/** What a release wrote opens whole. Each folder here is named for the commit whose program made its files. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parseConfig } from '../../../core/config';
import { Recovery } from '../../../electron/main/recovery';
import { Settings } from '../../../electron/main/settings';
import { test as base } from '../cli/support';

const STORED = join(import.meta.dirname, '5aa0b6c');

const test = base.extend<{ stored: unknown }>({
  stored: [({ folder }, use) => use(cpSync(STORED, folder.root, { recursive: true })), { auto: true }],
});

const lineOf = (i: number) => `line ${String(i).padStart(5, '0')} of a small chip\n`;
const DATA = Array.from({ length: 4000 }, (_, i) => lineOf(i))
  .join('')
  .slice(0, 6 * 8192);
const ENCODED = readFileSync(join(STORED, 'configs/encoded.sha256'), 'utf8').trim().split('\n');

test.for(ENCODED.map((line) => line.split('  ').reverse()))(
  'the config %s means the same pages',
  async ([name, sha256], { json, folder }) => {
    expect(parseConfig(folder.text('configs', name), { complete: true }).diagnostics).toEqual([]);
    folder.write('data', DATA);
    await json(`encode data -c configs/${name} -o raw`);
    expect(folder.hash('raw')).toBe(sha256);
  },
);

test('an export verifies, by its hashes and by repeating it', async ({ json, folder }) => {
  expect(await json('verify out --dump dump.bin.gz')).toMatchObject({
    dump: 'matches',
    repeated: 1,
    warnings: [],
  });
  folder.write('out/boot.bin', 'forged');
  expect((await json('verify out --dump dump.bin.gz', 1)).verdict).toBe('differs');
});

test("a report's config gives its files again, and the export can be replaced", async ({ json, folder }) => {
  const recorded = folder.json('out/report.json').partitions.map(({ output }) => output.sha256);
  const { partitions } = await json('export dump.bin.gz -c chip.toml -o out --bad-blocks keep --force');
  expect(partitions.map(({ output }) => output.sha256)).toEqual(recorded);
});

test('settings keep every value', ({ folder }) => {
  const { version, ...values } = folder.json('settings.json');
  expect([version, new Settings(folder.root).values]).toEqual([1, values]);
});

test('edits that a crash cut short are offered', ({ folder }) => {
  const saved = folder.json('recovery/1-edits.json');
  // Its own number may belong to a running process here.
  folder.write('recovery/1-edits.json', JSON.stringify({ ...saved, pid: process.pid }));
  expect(new Recovery(folder.root).offer(expect.fail)).toEqual({
    files: saved.files,
    document: { text: saved.text, path: saved.path, keyFiles: { 'key.bin': Uint8Array.of(1, 2, 3) } },
  });
});
