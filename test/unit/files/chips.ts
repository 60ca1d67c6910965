/** The chips that Linux lived on, as volumes, with what Linux read from them. */
import { memorySource } from '../../../core/source';
import { CorrectedChip, runVolume, type Volume } from '../../../core/volume';
import { resolvePreset } from '../../../presets';
import { sharedJson } from '../../support/shared';
import { type ReadEntry, unzipped } from './support';

const CODES = {
  'hamming-2k': { preset: 'linux_hamming', ecc: 'hamming/256', step: 256, strength: 1 },
  'bch8-4k-power-cut': { preset: 'linux_bch', ecc: 'bch8', step: 512, strength: 8 },
  'yaffs2-2k': { preset: 'linux_hamming', ecc: 'hamming/256', step: 256, strength: 1 },
};

export type ChipName = keyof typeof CODES;
export const CHIP_NAMES = Object.keys(CODES) as ChipName[];

export function livedOnChip(name: ChipName) {
  const info = sharedJson('chips', name, 'expected.json');
  const { preset, ecc, ...code } = CODES[name];
  const [pageSize, oobSize] = [info.pagesize as number, info.oobsize as number];
  const [layout] = resolvePreset(preset, { pageSize, oobSize, ecc }).layouts;
  const raw = unzipped('chips', name, 'raw.bin.gz');
  return {
    ...{ info, raw, pageSize, pageBytes: pageSize + oobSize, ...code },
    partitions: [...new Set<string>(info.fileSystems.map(({ partition }) => partition))],
    /** It reads `raw` as it is by then. */
    open(partition: string, badBlocks: 'skip' | 'keep' = 'skip'): Volume {
      const pages = new CorrectedChip(memorySource(raw)).volume(layout);
      const { startblock, endblock } = info.partitionsWithBadBlocksSkipped[partition];
      const { blockSize } = pages;
      const runs = Array.from({ length: endblock + 1 - startblock }, (_, i) => startblock + i)
        .filter((block) => badBlocks === 'keep' || !info.badBlocks.includes(block))
        .map((block) => ({ kind: 'copied', offset: block * blockSize, length: blockSize }) as const);
      return runVolume(pages, runs, { blockSize, pageSize });
    },
  };
}

export type LivedOnChip = ReturnType<typeof livedOnChip>;

/** What of an entry is stored, and not made up by Linux as it mounts. */
export function factsOf(entry: Partial<ReadEntry>) {
  const { type, mode, uid, gid, mtime, sha256, target, rdev, xattrs, size } = entry;
  return {
    type,
    mode,
    uid,
    gid,
    mtime,
    sha256,
    target,
    rdev,
    xattrs,
    size: type === 'file' ? size : undefined,
  };
}
