import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONFIGS_PAST_LIMITS } from '../../support/past-limits';
import { measureCommand, writeConfig, writeDump } from '../command';
import { median, type Row, type Suite } from '../harness';

const [TARGET_MS, TARGET_MB] = [1000, 200];
const BAD_INPUT = 2;

export default {
  description: 'how soon, and in how much memory, input past each limit is refused',
  run({ quick, folder }) {
    const [dump, config] = [writeDump(join(folder, 'dump.bin'), 1), writeConfig(folder)];

    function refusal(limit: string, quoted: string | number, args: string[]): Row {
      const runs = Array.from({ length: quick ? 1 : 5 }, () => measureCommand(['scan', ...args], BAD_INPUT));
      if (!new RegExp(`${quoted}`).test(runs[0].stderr))
        throw new Error(`Not the ${limit}: ${runs[0].stderr}`);
      const [ms, peakMB] = [median(runs.map((run) => run.ms)), Math.max(...runs.map((run) => run.peakMB))];
      return { limit, ms, 'peak MB': peakMB, met: ms < TARGET_MS && peakMB < TARGET_MB };
    }

    const rows = CONFIGS_PAST_LIMITS.map(([limit, change, quoted]) => {
      const large = join(folder, 'large.toml');
      writeFileSync(large, change(readFileSync(config, 'utf8')));
      return refusal(limit, quoted, [dump, '-c', large]);
    });
    return [{ title: 'Refusals past the limits, from start to exit', rows }];
  },
} satisfies Suite;
