/** Which files make the dump, and where on the chip it lies. */
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { printPages } from '../capture/printers';
import { BLOCK, configOf, flip, makeChip, PAGE, RAW, RAW_BLOCK, sha256 } from '../engine/support';
import { test } from './support';

const { raw, user } = makeChip(12);
const SIZES = { pageSize: PAGE, oobSize: RAW - PAGE };
const kindsOf = ({ warnings }) => warnings.map(({ kind }) => kind);

test('two reads of one chip are not joined', async ({ refuses, json, folder }) => {
  const second = Buffer.from(raw);
  flip(second, 3, 1, 5);
  folder.write('a.bin', raw);
  folder.write('b.bin', second);
  await refuses('scan a.bin b.bin -c layout.toml', /two reads of the same chip.*merge/);
  await json('scan a.bin b.bin -c layout.toml --join concat --no-content', 1);
});

test('a file that no partition reaches is not passed over', async ({ refuses, folder }) => {
  folder.write('a.bin', raw);
  folder.write('b.bin', makeChip(11).raw);
  folder.write('parts.toml', serializeConfig(configOf({ boot: [0, 3], rest: [4, 11] })));
  await refuses('scan a.bin b.bin -c parts.toml', /end before b\.bin begins.*batch/);
});

test('a missing piece is named, and the first piece can be taken alone', async ({
  refuses,
  json,
  folder,
}) => {
  for (const piece of [0, 1, 3])
    folder.write(`d.00${piece + 1}`, raw.subarray(3 * piece * RAW_BLOCK).subarray(0, 3 * RAW_BLOCK));
  await refuses('scan d.001 d.002 d.004 -c layout.toml', /piece after d\.002 is missing/);
  await refuses('scan d.001 -c layout.toml', /piece after d\.002 is missing/);
  await json('export d.001 --join concat -c layout.toml -o out');
  expect(folder.hash('out', 'all.bin')).toBe(sha256(user.subarray(0, 3 * BLOCK)));
});

test('- is standard input, packed or not', async ({ start, folder }) => {
  for (const [out, bytes] of Object.entries({ plain: raw, packed: gzipSync(raw) })) {
    const { child, ended } = start(`export - -c layout.toml -o ${out}`);
    child.stdin.end(bytes);
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    expect(folder.hash(out, 'all.bin')).toBe(sha256(user));
    expect(folder.json(out, 'report.json').dump.files).toMatchObject([{ path: '-', sha256: sha256(bytes) }]);
  }
});

test.for([
  ['scan - -c layout.toml < /dev/null', /standard input is empty/],
  ['scan - - -c layout.toml < d.bin', /only once/],
  ['repair - -c layout.toml -o d.bin --force < d.bin', /d\.bin/],
] as const)('%s is refused', async ([line, message], { run, folder }) => {
  folder.write('d.bin', raw);
  const { status, stderr } = await run([], { prefix: ['sh', '-c', `"$0" "$1" ${line}`] });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a capture from the middle of a chip keeps its partitions in place', async ({ json, folder }) => {
  const pages = printPages('nand dump', raw.subarray(6 * RAW_BLOCK), SIZES, 6 * BLOCK);
  folder.write('log.txt', pages.flat().join('\n'));
  folder.write('parts.toml', serializeConfig(configOf({ boot: [0, 5], kernel: [6, 8], root: [9, 11] })));
  const { partitions } = await json('export log.txt -c parts.toml -o out', 1);
  expect(partitions.map(({ output }) => output?.sha256)).toEqual([
    undefined,
    sha256(user.subarray(6 * BLOCK, 9 * BLOCK)),
    sha256(user.subarray(9 * BLOCK)),
  ]);
  expect(kindsOf(await json('export log.txt -c parts.toml -p root -o root'))).toEqual(['capture-start']);
  await json('export log.txt -c layout.toml -o whole');
  await json('export log.txt -c parts.toml -p boot --start 0 -o relative');
  expect([folder.hash('whole', 'all.bin'), folder.hash('relative', 'boot.bin')]).toEqual(
    Array(2).fill(sha256(user.subarray(6 * BLOCK))),
  );
});

test('--start places a binary dump', async ({ json, folder }) => {
  folder.write('end.bin', raw.subarray(9 * RAW_BLOCK));
  folder.write('parts.toml', serializeConfig(configOf({ rest: [0, 8], root: [9, 11] })));
  await json(`export end.bin --start ${9 * BLOCK} -c parts.toml -p root -o out`);
  expect(folder.hash('out', 'root.bin')).toBe(sha256(user.subarray(9 * BLOCK)));
});
