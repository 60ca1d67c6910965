import { existsSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../../core/random';
import { prepareDump } from '../../../electron/engine/source';
import type { FileNode } from '../../../electron/engine/source';
import { sentencesOf } from '../../support/findings';
import { printPages } from '../capture/printers';
import { fileOf, open, scratchFolder } from './support';

const RAW = Buffer.concat([new Random(1).bytes(300 * 2112), Buffer.alloc(600 * 2112)]);
const PACKED = gzipSync(RAW);

test.each(
  Object.entries({
    'one member': PACKED,
    'several members': Buffer.concat([
      gzipSync(RAW.subarray(0, 1000)),
      gzipSync(''),
      gzipSync(RAW.subarray(1000)),
    ]),
    'zero padding': Buffer.concat([PACKED, Buffer.alloc(600_000)]),
  }),
)('%s is inflated, whatever the name', async (_, bytes) => {
  const { dump, holds } = await open({ paths: [fileOf(bytes)] });
  expect(holds(RAW)).toBe(true);
  expect(dump).toMatchObject({ files: [{ gzip: true, size: bytes.length }], findings: [] });
});

test('a gzipped capture is read', async () => {
  const raw = RAW.subarray(0, 2 * 2112);
  const text = printPages('nanddump -c', raw, { pageSize: 2048, oobSize: 64 }).flat().join('\n');
  expect((await open({ paths: [fileOf(gzipSync(text))] })).holds(raw)).toBe(true);
});

test.each([
  ['is cut short', PACKED.subarray(0, 400_001)],
  ['is cut short', PACKED.subarray(0, -3)],
  ['is corrupt', PACKED.map((byte, i) => (i === 400_000 ? byte ^ 1 : byte))],
  ['is corrupt', Buffer.concat([PACKED, Buffer.alloc(9), PACKED])],
])('a stream that %s is refused', async (message, bytes) => {
  await expect(prepareDump({ paths: [fileOf(bytes, 'dump.bin.gz')] })).rejects.toThrow(message);
  await expect(prepareDump({ paths: [fileOf(bytes)] })).rejects.toThrow(message);
});

test.each([
  ['a long stream', PACKED, 0xff],
  ['a short stream and erased bytes', gzipSync('hello'), 0xff],
  ['a short stream and zeros', gzipSync('hello'), 0],
])('a raw dump that starts with %s stays raw', async (_, stream, padding) => {
  const raw = Buffer.alloc(20 * 2112, padding);
  for (let page = 0; page < 20; page++) {
    raw.set(stream.subarray(page * 2048, (page + 1) * 2048), page * 2112);
    raw.fill(0xff, page * 2112 + 2048, (page + 1) * 2112);
  }
  const { dump, holds } = await open({ paths: [fileOf(raw)] });
  expect(holds(raw)).toBe(true);
  expect(sentencesOf(dump)).toContain('read as a raw dump');
});

test('inflating stops at the limit', async () => {
  await expect(prepareDump({ paths: [fileOf(PACKED)] }, { maxUnpackedBytes: 100_000 })).rejects.toThrow(
    /limit of 100000/,
  );
});

test('progress is reported, a cancel stops it, and no temporary file stays', async () => {
  const [path, folder] = [fileOf(PACKED), scratchFolder()];
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());

  const progress: number[] = [];
  const prepared = await prepareDump(
    { paths: [path] },
    { onProgress: (done, total) => progress.push(done / total) },
  );
  expect(progress.at(-1)).toBe(1);
  prepared.dispose();
  expect(existsSync((prepared.dump.plan as FileNode).path)).toBe(false);

  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('Cancelled')) };
  await expect(prepareDump({ paths: [path] }, options)).rejects.toThrow('Cancelled');
  expect(readdirSync(folder)).toEqual([]);
});
