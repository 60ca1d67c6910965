import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { timeCommand, timeProgram, writeConfig, writeDump } from '../command';
import { GiB, mediansInTurns, megabytesPerSecond, MiB, type Suite } from '../harness';

const TARGET_RATIO = 1.3;

export default {
  description: 'an export against cp and sha256sum of the same file',
  async run({ quick, folder }) {
    const [bytes, rounds] = quick ? [128 * MiB, 1] : [GiB, 5];
    const [dump, config, out] = [
      writeDump(join(folder, 'dump.bin'), bytes),
      writeConfig(folder),
      join(folder, 'out'),
    ];
    const afresh = (work: () => number) => () => {
      const ms = work();
      rmSync(out, { recursive: true, force: true });
      return ms;
    };
    const copy = () => timeProgram('cp', [dump, out]).ms;
    const ms = await mediansInTurns(rounds, {
      cp: afresh(copy),
      'cp, then sync': afresh(() => copy() + timeProgram('sync', [out]).ms),
      sha256sum: () => timeProgram('sha256sum', [dump]).ms,
      export: afresh(() => timeCommand('export', dump, '-c', config, '-o', out)),
      'export --no-hash': afresh(() => timeCommand('export', dump, '-c', config, '-o', out, '--no-hash')),
    });

    const slower = Math.max(ms.cp, ms.sha256sum);
    const rows = Object.entries(ms).map(([command, time]) => ({
      command,
      seconds: time / 1000,
      'MB/s': megabytesPerSecond(bytes, time),
      '× cp': time / ms.cp,
      '× the slower of cp and sha256sum': time / slower,
      met: command.startsWith('export') ? time / slower <= TARGET_RATIO : undefined,
    }));
    const notes = [
      'The dump is in the page cache. An export corrects every page, hashes both the dump and its output, and waits ' +
        'until the disk has every file. cp does not wait.',
    ];
    return [{ title: `Export of ${bytes / MiB} MiB, BCH-8 with few flips`, rows, notes }];
  },
} satisfies Suite;
