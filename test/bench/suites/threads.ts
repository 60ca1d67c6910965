import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { wholeChipConfig } from '../../../core/layout/layout';
import { TestEngine } from '../../support/engine';
import { plainLayout } from '../../support/layouts';
import { mediansInTurns, megabytesPerSecond, MiB, milliseconds, type Suite } from '../harness';
import { light, worn, wornPages } from '../workloads';

const LAYOUT = plainLayout({ kind: 'bch', t: 8, poly: 0x201b });
const TARGET = 1.8;

export default {
  description: 'a whole scan through the worker pool, on one thread and on two',
  async run({ quick, folder, log }) {
    const engines = { one: new TestEngine({ threads: 1 }), two: new TestEngine({ threads: 2 }) };
    const rows = [];
    try {
      for (const [work, wear] of Object.entries({ 'BCH-8, light': light, 'BCH-8, worn': worn })) {
        log(work);
        const path = join(folder, `${wear.name}.bin`);
        const { raw, flips } = wornPages(LAYOUT, (quick ? 64 : 512) * MiB, wear);
        writeFileSync(path, raw, { flush: true });

        const speedOn = (engine) => async () => {
          const dump = await engine.openDump({ paths: [path] });
          let counted;
          const ms = await milliseconds(
            async () => (counted = await engine.scan(dump, wholeChipConfig(LAYOUT))),
          );
          if (counted.totals.correctedBits !== flips) throw new Error(`${work}: the count is wrong`);
          return megabytesPerSecond(raw.length, ms);
        };
        const { one, two } = await mediansInTurns(quick ? 3 : 11, {
          one: speedOn(engines.one),
          two: speedOn(engines.two),
        });
        const ratio = two / one;
        rows.push({ work, 'one MB/s': one, 'two MB/s': two, ratio, target: TARGET, met: ratio >= TARGET });
        rmSync(path);
      }
    } finally {
      await Promise.all(Object.values(engines).map((engine) => engine.close()));
    }
    return [{ title: 'Two threads against one', rows }];
  },
} satisfies Suite;
