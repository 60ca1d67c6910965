/**
 * A read that loses the chip goes on with FF, which passes as erased. Only the content can tell: it states a length,
 * or refers to blocks, that lie in the blank part.
 */
import { hasSignature, looksErased } from '../binary/bytes';
import { unlessMalformed } from '../binary/malformed';
import { survey } from '../files';
import { checksumsOfImage } from '../formats/checksums';
import { identify } from '../formats/identify';
import { FORMATS } from '../formats/known';
import { ubi } from '../formats/known/ubi';
import { readInstance } from '../formats/known/ubi/blocks';
import { ubifs } from '../formats/known/ubifs';
import { SB_NODE } from '../formats/known/ubifs/nodes';
import type { InnerVolume } from '../formats/model/files';
import { bytesOf, readerOf } from '../formats/reader';
import { sliceVolume, type Volume } from '../volume';
import { liesInFileSystem } from './images';

/** No image is sought further back from the last written block. */
const MOST_BLOCKS_BACK = 1024;
/** Bad blocks come singly or in small groups. */
const LONGEST_BREAK = 4;
const SIZED_FORMATS = FORMATS.filter((format) => format.magics && (format.statedLength || format === ubi));

export interface Tail {
  /** The last good block that is not erased, counted in the volume. */
  readonly lastBlock: number;
  /** Bad blocks after it. What belongs in them may have been moved elsewhere. */
  readonly badBlocksAfter: number;
}

export interface CutContent {
  readonly format: string;
  /** The first blank page, counted in the volume. */
  readonly page: number;
}

/** It decodes the block's first page alone. */
function formatAt(volume: Volume, block: number) {
  const page = readerOf(volume)(block * volume.blockSize, volume.pageSize);
  return SIZED_FORMATS.find(({ magics }) =>
    magics?.some(({ offset, bytes }) => hasSignature(page, offset, bytes)),
  );
}

/** `volume` is a partition as its blocks lie. */
export function cutContent(volume: Volume, { lastBlock, badBlocksAfter }: Tail): CutContent | undefined {
  const { blockSize, pageSize } = volume;
  let end = Math.min(volume.size, (lastBlock + 1) * blockSize);
  while (end > lastBlock * blockSize && looksErased(bytesOf(volume, end - pageSize, pageSize)))
    end -= pageSize;
  if (end === volume.size) return undefined;

  for (let block = lastBlock; block >= Math.max(0, lastBlock - MOST_BLOCKS_BACK); block--) {
    const format = formatAt(volume, block);
    if (!format) continue;
    const hasBlankBlock = (lastBlock + 1 + badBlocksAfter) * blockSize < volume.size;
    const image = sliceVolume(volume, block * blockSize);
    const written = end + badBlocksAfter * blockSize - block * blockSize;
    const isCut = unlessMalformed(() =>
      format === ubi
        ? hasBlankBlock && block === lastBlock && lacksBlocks(lastInstance(volume, block))
        : overruns(image, written) && !liesInFileSystem(volume, block),
    );
    return isCut ? { format: format.name, page: end / pageSize } : undefined;
  }
  return undefined;
}

/** An image may end in FF, which its checksum then confirms. */
function overruns(image: Volume, written: number): boolean {
  const stated = identify(image, SIZED_FORMATS)?.statedLength?.(image) ?? 0;
  if (Math.min(stated, image.size) < written + image.pageSize) return false;
  const checksums = checksumsOfImage(image);
  return checksums.length === 0 ? stated <= image.size : checksums.some(({ state }) => state === 'fails');
}

function lastInstance(volume: Volume, lastBlock: number): Volume {
  let first = lastBlock;
  for (let block = lastBlock; block >= 0 && first - block <= LONGEST_BREAK; block--) {
    if (formatAt(volume, block) === ubi) first = block;
  }
  let flash = sliceVolume(volume, first * volume.blockSize);
  const tail = volume.size - (lastBlock + 1) * volume.blockSize;
  for (let length; (length = readInstance(flash).length) > 0 && flash.size - length > tail;) {
    flash = sliceVolume(flash, length);
  }
  return flash;
}

function isMissing({ volume, type }: InnerVolume): boolean {
  if (type === 'static') return volume.origin(0, volume.size).some(({ kind }) => kind === 'lost');
  const format = identify(volume);
  const superblock = format === ubifs ? SB_NODE.read(bytesOf(volume, 0, SB_NODE.size)) : undefined;
  const stated = superblock ? superblock.leb_cnt * volume.blockSize : (format?.statedLength?.(volume) ?? 0);
  return stated > 0 && stated <= volume.size && volume.origin(stated - 1, 1)[0].kind === 'hole';
}

/**
 * An image that was only flashed holds all blocks of each volume's content. Once Linux has attached it, every block of
 * its partition has a header, so there are at least as many as the volumes reserve, and the files lead only to those.
 */
function lacksBlocks(flash: Volume): boolean {
  const { placed, length, lebSize, dataOffset } = readInstance(flash);
  const { volumes = [], findings = [] } = ubi.volumes?.(flash) ?? {};
  const isSound = findings.length === 0;
  if (placed.every(({ vid }) => vid.sqnum === 0)) return isSound && volumes.some(isMissing);

  const reserved = volumes.reduce((sum, { volume }) => sum + Math.ceil(volume.size / lebSize), 0);
  if (reserved > length / (lebSize + dataOffset)) return true;
  if (isSound && volumes.some((each) => each.type === 'static' && isMissing(each))) return true;
  const found = survey(sliceVolume(flash, 0, length));
  const entries = found.fileSystems.flatMap((system) => system.entries);
  return (
    found.findings.some(({ kind }) => kind === 'records-lost' || kind === 'ubi-table-lost') ||
    entries.some(
      ({ basis, runs }) =>
        /^(metadata|lost-)/.test(basis.reason ?? '') || runs?.some(({ kind }) => kind === 'lost'),
    )
  );
}
