import { Encoder } from '../../../core/ecc/encoder';
import { wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { arrangeBlocks, readStamps } from '../../../core/order';
import { memorySource } from '../../../core/source';
import { CorrectedChip, selectRegions } from '../../../core/volume';
import { resolvePreset } from '../../../presets';
import type { Suite } from '../harness';

const TARGET_MB = 50;
const PAGES_PER_BLOCK = 8;

export default {
  description: 'time, memory and reads for the map of a chip with 65,536 numbered blocks',
  run({ quick }) {
    const blockCount = quick ? 4096 : 65_536;
    const [plain] = resolvePreset('yaffs1', {
      pageSize: 512,
      oobSize: 16,
      pagesPerBlock: PAGES_PER_BLOCK,
    }).layouts;
    const field = { name: 'block', ranges: [byteRange(512, 515)], exported: false, padding: 0 };
    const layout = { ...plain, spareFields: [field], blockNumber: { field: 'block' } };
    const page = Buffer.from(new Encoder(layout).encode(new Uint8Array(512).fill(1), 0));
    const raw = Buffer.alloc(blockCount * PAGES_PER_BLOCK * page.length, page);
    // An odd factor permutes the numbers, and leaves no two neighbours together.
    for (let i = 0; i < blockCount * PAGES_PER_BLOCK; i++)
      raw.writeUIntLE((Math.floor(i / PAGES_PER_BLOCK) * 40_503) % blockCount, i * page.length + 512, 3);

    let bytesRead = 0;
    const source = memorySource(raw);
    const chip = new CorrectedChip({
      size: source.size,
      read(offset, into) {
        bytesRead += into.length;
        source.read(offset, into);
      },
    });
    const [region] = selectRegions(wholeChipConfig(layout), raw.length);
    const [before, cpu] = [process.memoryUsage.rss(), process.cpuUsage()];
    const { map } = arrangeBlocks(chip, region, readStamps(chip, layout, { firstBlock: 0, blockCount }));
    const addedMB = (process.memoryUsage.rss() - before) / 1e6;
    const row = {
      runs: map.length,
      'CPU, s': process.cpuUsage(cpu).user / 1e6,
      'pages read per block': bytesRead / page.length / blockCount,
      'added resident MB': addedMB,
      met: addedMB < TARGET_MB,
    };
    return [{ title: `A map of ${blockCount} shuffled blocks`, rows: [row] }];
  },
} satisfies Suite;
