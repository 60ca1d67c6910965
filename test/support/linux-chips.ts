/** The chips in ../shared/chips, with the configs that their `expected.json` describe. */
import { gunzipSync } from 'node:zlib';
import type { Config } from '../../core/layout/model';
import { memoize } from '../../core/memoize';
import { Random } from '../../core/random';
import { resolvePreset } from '../../presets';
import { sharedBytes, sharedJson } from './shared';

const unpacked = memoize(3, String, (name: string) => gunzipSync(sharedBytes('chips', name, 'raw.bin.gz')));

export function linuxChip(name: string) {
  const info = sharedJson('chips', name, 'expected.json');
  const geometry = { pageSize: info.pagesize, oobSize: info.oobsize, pagesPerBlock: info.pages_per_block };
  const [layout] = info.ecc.includes('BCH')
    ? resolvePreset('linux_bch', { ...geometry, ecc: 'bch8' }).layouts
    : resolvePreset('linux_hamming', geometry).layouts;
  const partitions = Object.entries<{ startblock: number; endblock: number }>(
    info.partitionsWithBadBlocksSkipped,
  ).map(([name, { startblock, endblock }]) => ({
    name,
    startBlock: startblock,
    endBlock: endblock,
    layout: layout.name,
  }));
  const config: Config = { layouts: [layout], partitions };
  const rawPage = geometry.pageSize + geometry.oobSize;
  return { info, config, geometry, rawPage, raw: Buffer.from(unpacked(name)) };
}

export type LinuxChip = ReturnType<typeof linuxChip>;

/** A copy with one flip in the data of every `step`-th page. */
export function withFlips({ raw, rawPage, geometry }: LinuxChip, seed: number, step = 7): Buffer {
  const [worn, random] = [Buffer.from(raw), new Random(seed)];
  for (let at = 0; at < raw.length; at += step * rawPage) {
    const [low, high, bit] = random.bytes(3);
    worn[at + ((high * 256 + low) % geometry.pageSize)] ^= 1 << (bit % 8);
  }
  return worn;
}

/** The numbers of the raw pages in which two images differ. */
export function changedPages(a: Buffer, b: Buffer, rawPage: number): number[] {
  const pages = Array.from({ length: a.length / rawPage }, (_, page) => page);
  return pages.filter((page) => {
    const [start, end] = [page * rawPage, (page + 1) * rawPage];
    return a.compare(b, start, end, start, end) !== 0;
  });
}
