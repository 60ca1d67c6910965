/** Faults and limits, met by the real process. */
import { mkdirSync, truncateSync } from 'node:fs';
import { describe, expect, vi } from 'vitest';
import { CONFIGS_PAST_LIMITS } from '../../support/past-limits';
import { makeChip, RAW_BLOCK } from '../engine/support';
import { test } from './support';

const isUnix = process.platform !== 'win32';

/** A dump that takes many seconds to export. It is sparse, and nothing in it decodes. */
function endlessDump(folder) {
  truncateSync(folder.write('dump.bin', ''), 2 ** 19 * RAW_BLOCK);
  mkdirSync(folder.path('out'));
  folder.write('out/all.bin', 'earlier');
}

async function startExport(folder, start) {
  const running = start('export dump.bin -c layout.toml -o out --force --bad-blocks keep');
  await vi.waitUntil(() => folder.list('out').length > 3, { timeout: 30_000, interval: 10 });
  return running;
}

describe.skipIf(!isUnix)('the earlier file stays, and nothing partial', () => {
  const expectIntact = (folder) =>
    expect([folder.list('out'), folder.text('out/all.bin')]).toEqual([['all.bin'], 'earlier']);

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('after %s', async ([signal, status], { folder, start }) => {
    endlessDump(folder);
    const { child, ended } = await startExport(folder, start);
    child.kill(signal);
    expect(await ended).toMatchObject({ status, stderr: expect.stringContaining('Cancelled') });
    expectIntact(folder);
  });

  test('when the dump shrinks under the workers', async ({ folder, start }) => {
    endlessDump(folder);
    const { ended } = await startExport(folder, start);
    truncateSync(folder.path('dump.bin'), 1000);
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/dump\.bin shrank/) });
    expectIntact(folder);
  });

  test.for([
    'export dump.bin -c layout.toml -o out',
    'repair dump.bin -c layout.toml -o out/all.bin',
    'encode dump.bin -c layout.toml -o out/all.bin',
    'merge dump.bin dump.bin --vote -o out/all.bin',
    'partitions sample.bin -c layout.toml -o out/all.bin',
  ])('when the system refuses a write: %s', async (args, { run, folder }) => {
    folder.write('dump.bin', makeChip(2).raw);
    if (args.includes('sample')) await run('sample -o sample.bin');
    mkdirSync(folder.path('out'));
    folder.write('out/all.bin', 'earlier');
    const noRoom = ['sh', '-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh'];
    const { status, stderr } = await run(`${args} --force`, { prefix: noRoom });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot write .*too large/)]);
    expectIntact(folder);
  });
});

describe('past a limit, the refusal names it', () => {
  test.for(CONFIGS_PAST_LIMITS)('%s', async ([, change, limit], { refuses, folder }) => {
    folder.write('dump.bin', makeChip(1).raw);
    folder.write('large.toml', change(folder.text('layout.toml')));
    await refuses('scan dump.bin -c large.toml', new RegExp(`large\\.toml.*\\b(${limit})\\b`));
  });

  test("a preset's page size", async ({ refuses, folder }) => {
    folder.write('dump.bin', makeChip(1).raw);
    await refuses('scan dump.bin -c linux_bch --page 4G --oob 64', /131072/);
  });
});
