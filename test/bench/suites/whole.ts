import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { LAYOUT } from '../../support/small-chip';
import { measureCommand, timeCommand, timeProgram, writeConfig, writeDump } from '../command';
import { GiB, mediansInTurns, MiB, milliseconds, type Row, type Suite } from '../harness';
import { buildPeer } from '../peer';
import { worn } from '../workloads';

/** The usual chip of 512 MiB, with its spare. */
const USUAL_BYTES = 528 * MiB;

const atLeast = (work: string, ms: number, otherMs: number, target: number): Row => ({
  ...{ work, seconds: ms / 1000, 'the other, s': otherMs / 1000 },
  ...{ '×': otherMs / ms, target, met: otherMs / ms >= target },
});

export default {
  description: 'whole processes on chips of the usual size, from start to exit',
  async run({ quick, folder, log }) {
    const [share, rounds] = quick ? [1 / 8, 1] : [1, 5];
    const [peer, config, path, out] = [
      buildPeer(),
      writeConfig(folder),
      join(folder, 'dump.bin'),
      join(folder, 'out'),
    ];
    const scanWith = (threads: number) => () =>
      timeCommand('scan', path, '-c', config, '--threads', String(threads));
    const scans: Row[] = [];
    async function compareScans(work: string, target: number, threadTarget?: number): Promise<void> {
      log(work);
      const contenders = {
        peer: () => milliseconds(() => peer(path, LAYOUT)),
        one: scanWith(1),
        two: scanWith(2),
      };
      const ms = await mediansInTurns(rounds, contenders);
      scans.push(atLeast(`${work}: one thread against lib/bch.c`, ms.one, ms.peer, target));
      if (threadTarget) scans.push(atLeast(`${work}: two threads against one`, ms.two, ms.one, threadTarget));
    }

    writeDump(path, 2 * GiB * share);
    await compareScans('2 GiB, few flips', 3.5, 1.8);
    writeDump(path, USUAL_BYTES * share, worn);
    await compareScans('528 MiB, worn', 2.5);
    writeDump(path, USUAL_BYTES * share);
    await compareScans('528 MiB, few flips', 2.5, 1.5);

    const afresh = (work: () => number) => () => [work(), rmSync(out, { recursive: true })][0] as number;
    const hashing = 'openssl dgst -sha256 "$0"';
    const sideBySide = `${hashing} & ${hashing} & dd if="$0" of="$1" bs=1M conv=fsync & wait`;
    const ms = await mediansInTurns(rounds, {
      tools: afresh(() => timeProgram('sh', ['-c', sideBySide, path, out]).ms),
      export: afresh(() => timeCommand('export', path, '-c', config, '-o', out)),
    });
    const ratio = ms.export / ms.tools;
    const crowded = measureCommand(['scan', path, '-c', config, '--threads', '256']);
    return [
      { title: 'scan, BCH-8 on 2048+64', rows: scans },
      {
        title: 'export of 528 MiB, against two SHA-256 sums and a synced copy side by side',
        rows: [
          {
            seconds: ms.export / 1000,
            'the others, s': ms.tools / 1000,
            '× as long': ratio,
            met: ratio <= 1.25,
          },
        ],
      },
      {
        title: 'scan of 528 MiB with --threads 256',
        rows: [{ seconds: crowded.ms / 1000, 'peak, MB': crowded.peakMB }],
      },
    ];
  },
} satisfies Suite;
