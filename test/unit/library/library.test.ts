import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Random } from '../../../core/random';
import { extract, FaultError, InputError, openDump, readPartition, scan } from '../../../electron/library';
import { configOf, makeChip, makeLargeChip, ruin, sha256, test } from '../engine/support';

const config = { toml: serializeConfig(configOf()) };

test('refuses a mistyped option, a missing file and a closed dump', async ({ folder }) => {
  const path = folder.write('dump.bin', makeChip(1).raw);
  await expect(openDump(folder.path('missing.bin'))).rejects.toThrow(InputError);
  await expect(openDump(path, { pagesize: 2048 } as object)).rejects.toThrow(/pagesize/);
  const dump = await openDump(path, { config });
  await expect(scan(dump, { partitions: 'all' } as object)).rejects.toThrow(InputError);
  await dump.close();
  await expect(scan(dump)).rejects.toThrow(/closed/);
});

test('streams a partition, and no byte of a damaged one', async ({ folder }) => {
  const { raw, user } = makeChip(2);
  const sound = await openDump(folder.write('sound.bin', raw), { config });
  expect(sha256(await buffer(readPartition(sound, 'all')))).toBe(sha256(user));
  ruin(raw, 1, 1);
  const damaged = await openDump(folder.write('damaged.bin', raw), { config });
  const [error] = await once(readPartition(damaged, 'all').on('data', expect.unreachable), 'error');
  expect([error instanceof FaultError, error.findings]).toMatchObject([
    true,
    [{ kind: 'uncorrectable', message: expect.any(String) }],
  ]);
  expect(await buffer(readPartition(damaged, 'all', { keepGoing: true }))).toHaveLength(user.length);
  await Promise.all([sound.close(), damaged.close()]);
});

test('stops at a signal, at a reader that leaves and at close, and leaves nothing behind', async ({
  folder,
}) => {
  const workers = () => process.report.getReport().workers.length;
  const before = workers();
  const dump = await openDump(folder.write('dump.bin', makeLargeChip().raw), { config });
  const stopper = new AbortController();
  const options = {
    directory: folder.path('out'),
    signal: stopper.signal,
    onProgress: () => stopper.abort(new Error('enough')),
  };
  await expect(extract(dump, options)).rejects.toThrow('enough');
  for await (const piece of readPartition(dump, 'all')) if (piece.length > 0) break;

  const cancelled = expect(extract(dump, { directory: folder.path('out') })).rejects.toThrow(/closed/);
  expect(workers()).toBeGreaterThan(before);
  await dump.close();
  await cancelled;
  expect([workers(), folder.list()]).toEqual([before, ['dump.bin']]);
});

test('rejects where nothing explains the dump', async ({ folder }) => {
  const dump = await openDump(folder.write('dump.bin', new Random(1).bytes(100)));
  await expect(scan(dump)).rejects.toThrow(FaultError);
  await dump.close();
});
