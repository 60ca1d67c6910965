import { expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { BLOCK, configOf, LAYOUT, makeChip, PAGE, RAW, sha256 } from '../engine/support';
import { test } from './support';

const { raw, user } = makeChip(4);
const CUT = raw.subarray(0, 11 * RAW);
const PARTS = { boot: [0, 1], kernel: [2, 3], rootfs: [4, 9], rest: [10, -1] };

test.for([true, false])(
  'partitions that the dump cuts short are withheld (strict: %s)',
  async (strict, { run, folder }) => {
    folder.write('dump.bin', CUT);
    folder.write('parts.toml', serializeConfig(configOf(PARTS, { ...LAYOUT, strict })));
    const { status, stderr, json } = await run('export dump.bin -c parts.toml -o out --json');

    expect(status).toBe(1);
    expect(stderr).toMatch(/ends inside partition "kernel"[^]*ends before partition "rootfs"/);
    expect(json().partitions.map(({ missingPages }) => missingPages)).toEqual([0, 5, 24, 4]);
    expect(folder.list('out').filter((name) => name.endsWith('.bin'))).toEqual(['boot.bin']);
    expect(folder.hash('out', 'boot.bin')).toBe(sha256(user.subarray(0, 2 * BLOCK)));
  },
);

test('--keep-going writes what is there, and the whole partitions alone give status 0', async ({
  json,
  folder,
}) => {
  folder.write('dump.bin', CUT);
  folder.write('parts.toml', serializeConfig(configOf(PARTS)));
  await json('export dump.bin -c parts.toml -o out --keep-going', 1);
  expect(folder.hash('out', 'kernel.bin')).toBe(sha256(user.subarray(2 * BLOCK, 11 * PAGE)));
  await json('scan dump.bin -c parts.toml', 1);
  await json('export dump.bin -c parts.toml -o first -p boot');
});

test.for([
  { boot: [0, 1], rest: [2, -1] },
  { whole_chip: [0, 2048], no_ecc: [0, 2048] },
])('an open end and an undivided chip stop where the dump does (%#)', async (parts, { engine, open }) => {
  const { partitions } = await engine.scan(await open(CUT), configOf(parts));
  expect(partitions.map(({ missingPages }) => missingPages)).toEqual([0, 0]);
});
