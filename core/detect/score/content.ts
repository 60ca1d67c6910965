/** What the exported bytes say for a layout. The ECC cannot tell data from spare bytes, but their checksums can. */
import { checksumsInBlock, checksumsOfImage } from '../../formats/checksums';
import { signatureAt } from '../../formats/identify';
import type { Checksum } from '../../formats/model/checksum';
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { readBytes, type ByteSource } from '../../source';
import { memoryVolume } from '../../volume';
import { decoderFor } from '../evidence';
import type { ChecksumCounts } from '../result';
import { soundStreams } from './streams';

/** A usual erase block of the smallest kind, with its spare. Its checksums are plenty. */
const RAW_BYTES = 64 * 2112;

/** Of bytes that start with an erase block. */
export function checksumsOf(bytes: Uint8Array): Checksum[] {
  const inBlock = checksumsInBlock(bytes);
  return inBlock.length > 0 ? inBlock : checksumsOfImage(memoryVolume(bytes));
}

export function countChecksums(checksums: readonly Checksum[]): ChecksumCounts {
  const count = (wanted: Checksum['state']) => checksums.filter(({ state }) => state === wanted).length;
  return { holding: count('holds'), failing: count('fails') };
}

/** The corrected user data from a page on, but not past the end of its block if that is known. */
export function exportedFrom(pages: ByteSource, layout: Layout, firstPage: number): Uint8Array {
  const size = rawPageSize(layout.geometry);
  const count = Math.min(Math.floor(RAW_BYTES / size) || 1, pages.size / size - firstPage);
  const raw = readBytes(pages, firstPage * size, Math.max(0, count) * size);
  const decoder = decoderFor(layout);
  decoder.decode(raw, firstPage);
  return decoder.extract(raw);
}

export interface Content extends ChecksumCounts {
  /** The blocks that open with a format's signature. */
  readonly signed: number;
}

export function contentOf(pages: ByteSource, layout: Layout, firstPages: readonly number[]): Content {
  const blocks = firstPages.map((page) => exportedFrom(pages, layout, page));
  const { holding, failing } = countChecksums(blocks.flatMap(checksumsOf));
  return {
    holding: holding + failing > 0 ? holding : blocks.reduce((sum, block) => sum + soundStreams(block), 0),
    failing,
    signed: blocks.filter((block) => signatureAt(block, 0)).length,
  };
}
