import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { measureCommand, writeConfig, writeDump } from '../command';
import { GiB, median, MiB, type Row, type Suite } from '../harness';

const PEAK_TARGET_MB = 400;
const TIME_TARGET_RATIO = 11;

export default {
  description: 'time and peak memory on a dump of 4 GiB, and on a tenth of it',
  run({ quick, folder, log }) {
    const [bytes, rounds] = quick ? [256 * MiB, 1] : [4 * GiB, 3];
    const [config, out] = [writeConfig(folder), join(folder, 'out')];
    const dumps = [bytes / 10, bytes].map((size, i) => writeDump(join(folder, `dump${i}.bin`), size));

    function measure(args: string[]) {
      const runs = Array.from({ length: rounds }, () => {
        rmSync(out, { recursive: true, force: true });
        return measureCommand(args);
      });
      return { ms: median(runs.map(({ ms }) => ms)), peakMB: Math.max(...runs.map(({ peakMB }) => peakMB)) };
    }

    const rows = Object.entries({ scan: [], export: ['-o', out] }).map(([command, options]): Row => {
      log(command);
      const [tenth, whole] = dumps.map((dump) => measure([command, dump, '-c', config, ...options]));
      return {
        command,
        'a tenth, s': tenth.ms / 1000,
        'whole, s': whole.ms / 1000,
        '× time': whole.ms / tenth.ms,
        'a tenth, peak MB': tenth.peakMB,
        'whole, peak MB': whole.peakMB,
        met: whole.ms / tenth.ms <= TIME_TARGET_RATIO && whole.peakMB < PEAK_TARGET_MB,
      };
    });
    const notes = [
      'The peak is resident size: heaps and buffers of all threads, and also code and mapped pages.',
      'It rises by garbage that a short run never fills, as well as by the counts, which take 22 bytes a block. "met" stands for the time and for a peak under 400 MB.',
    ];
    return [{ title: `A dump of ${bytes / MiB} MiB against a tenth of it`, rows, notes }];
  },
} satisfies Suite;
