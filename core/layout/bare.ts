/** A bare image has no spare and no ECC: a file system or firmware as a build makes it, or as a driver reads it. */
import { makeLayout } from './layout';
import type { Config } from './model';
import { bitLength, byteRange } from './ranges';

/** Its pages are made up. Nearly every image is a whole number of sectors. */
const SECTOR_BYTES = 512;
const USUAL_BLOCK_BYTES = 128 * 1024;

export function bareConfig(imageSize: number, blockSize = USUAL_BLOCK_BYTES): Config {
  const pageSize = Math.min(SECTOR_BYTES, imageSize);
  const geometry = { pageSize, oobSize: 0, pagesPerBlock: Math.ceil(blockSize / SECTOR_BYTES) };
  const layout = makeLayout(geometry, { name: 'bare', user: [byteRange(0, pageSize)] });
  return {
    layouts: [layout],
    partitions: [{ name: 'image', startBlock: 0, endBlock: -1, layout: layout.name }],
  };
}

/** Whether a config takes the whole dump as it is. */
export function isBareImage({ layouts, partitions }: Config): boolean {
  if (layouts.length !== 1 || partitions.length !== 1) return false;
  const [{ geometry, user, codewords, scrambler, swaps, spareFields }] = layouts;
  const isWhole = partitions[0].startBlock === 0 && partitions[0].endBlock === -1;
  const isPlain = !scrambler && codewords.length + swaps.length + spareFields.length === 0;
  return (
    isWhole &&
    isPlain &&
    geometry.oobSize === 0 &&
    user.length === 1 &&
    bitLength(user) === 8 * geometry.pageSize
  );
}
