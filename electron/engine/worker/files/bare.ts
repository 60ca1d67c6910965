/** Tasks that tell a bare image from a raw dump. */
import { hasSignature } from '../../../../core/binary/bytes';
import { unlessMalformed } from '../../../../core/binary/malformed';
import type { GeometryGuess } from '../../../../core/detect/result';
import { readEntry, survey } from '../../../../core/files';
import { assess } from '../../../../core/findings';
import { identify } from '../../../../core/formats/identify';
import { squashfs } from '../../../../core/formats/known/squashfs';
import { EC_MAGIC } from '../../../../core/formats/known/ubi/headers';
import { rawPageSize } from '../../../../core/layout/layout';
import { type ByteSource, readBytes } from '../../../../core/source';
import { bareVolume } from '../../../../core/volume';
import type { Dump } from '../../source';
import type { TaskContext } from '../context';

/** Spare bytes between the pages would break the first file that is longer than one. */
const BYTES_TRIED = 256 * 1024;
const UBI_BLOCK_SIZES = Array.from({ length: 11 }, (_, i) => 2 ** (13 + i));
/** Their images hold each page's tags after its data. */
const WITH_TAGS = ['yaffs2', 'etfs'];
const PAGES_SAMPLED = 512;
/** As a share of the dump. The smallest spare is a 33rd of it. */
const MOST_PADDING = 1 / 256;

function ubiBlockSize(source: ByteSource): number | undefined {
  const startsBlock = (at: number) =>
    at + EC_MAGIC.length <= source.size && hasSignature(readBytes(source, at, EC_MAGIC.length), 0, EC_MAGIC);
  return startsBlock(0) ? UBI_BLOCK_SIZES.find(startsBlock) : undefined;
}

/**
 * Whether the dump starts with a SquashFS that says it is as long as the dump, which leaves no room for a spare. The
 * same would not follow from a container, which may hold raw pages.
 */
export function isOneImage({ dump }: { dump: Dump }, context: TaskContext): boolean {
  const volume = bareVolume(context.open(dump.plan));
  const length = unlessMalformed(() => identify(volume, [squashfs])?.statedLength?.(volume)) ?? 0;
  return length <= volume.size && volume.size - length <= MOST_PADDING * volume.size;
}

/** Reads the dump as it is, and the first files of whatever that finds. */
export function tryBareImage({ dump }: { dump: Dump }, context: TaskContext) {
  const source = context.open(dump.plan);
  const { fileSystems, volumes, findings } = survey(bareVolume(source));
  const readsWell = fileSystems.every(({ stored, entries }) => {
    let left = BYTES_TRIED;
    return entries.every((entry) => {
      const { verdict } = left > 0 ? readEntry(stored, entry) : entry.basis;
      if (entry.runs) left -= entry.size;
      return verdict !== 'damaged';
    });
  });
  const hasContent = fileSystems.length + volumes.length > 0;
  return {
    hasContent,
    isSound: hasContent && readsWell && assess(findings).status === 0,
    needsSpare: fileSystems.some(({ type }) => WITH_TAGS.includes(type)),
    blockSize: ubiBlockSize(source),
  };
}

/** The spare bytes that take many values from page to page, as parity and tags do. */
export function countLiveSpareBytes(
  { dump, guess }: { dump: Dump; guess: GeometryGuess },
  context: TaskContext,
): number {
  const source = context.open(dump.plan);
  const { pageSize, oobSize } = guess.geometry;
  const pages = Math.floor((source.size - guess.skip) / rawPageSize(guess.geometry));
  const values = Array.from({ length: oobSize }, () => new Set<number>());
  for (let page = 0; page < pages; page += Math.floor(pages / PAGES_SAMPLED) | 1) {
    const spare = readBytes(source, guess.skip + page * rawPageSize(guess.geometry) + pageSize, oobSize);
    spare.forEach((byte, column) => values[column].add(byte));
  }
  return values.filter(({ size }) => size > 2).length;
}
