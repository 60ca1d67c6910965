import { verdictKind } from '../../core/ecc/verdict';
import { InputError } from '../../core/errors';
import type { Gap } from '../../core/input';
import { outputPageSize } from '../../core/layout/layout';
import type { Config, Partition, Range } from '../../core/layout/model';
import { subtract } from '../../core/layout/ranges';
import type { BadBlockPolicy } from '../../core/results/export';
import type { ByteSource } from '../../core/source';
import { codewordPlaces } from './codeword-places';
import { type Batch, PageReader } from './page-reader';
import { blocksOf, overlap, pagesOfBlock } from './ranges';
import { regionOf } from './regions';

export class UncorrectableError extends InputError {}

export interface UserDataOptions {
  /** `keep` if absent. To skip, every marker of the partition is read first. */
  readonly badBlocks?: BadBlockPolicy;
  readonly withSpare?: boolean;
  /** A read that touches an uncorrectable codeword, outside a bad block, throws UncorrectableError. */
  readonly strict?: boolean;
  /** Hears whenever an uncorrectable codeword is handed out as it was read. */
  readonly onUncorrected?: () => void;
  /** The dump's. Codewords that need these bytes are uncorrectable. */
  readonly gaps?: readonly Gap[];
}

/** A partition's bytes as an export writes them, decoded on demand on the calling thread. */
export function userDataSource(
  source: ByteSource,
  config: Config,
  partition: Partition,
  { badBlocks = 'keep', withSpare = false, strict = false, gaps = [], onUncorrected }: UserDataOptions = {},
): ByteSource {
  const region = regionOf(config, partition, source.size);
  const { layout } = region;
  const { pagesPerBlock } = layout.geometry;
  const reader = new PageReader(source, layout, gaps);
  const perPage = outputPageSize(layout, withSpare);

  const judge = reader.judge(config.blockOverrides);
  const { firstBlock, blockCount } = blocksOf(region, layout.geometry);
  const everyBlock = new Uint32Array(blockCount).map((_, i) => firstBlock + i);
  const blocks =
    badBlocks === 'skip' ? everyBlock.filter((block) => judge.status(block) === 'good') : everyBlock;
  const pagesIn = (block: number) => overlap(region, pagesOfBlock(block, layout.geometry)).pageCount;
  const size = blocks.reduce((pages, block) => pages + pagesIn(block), 0) * perPage;

  const spans = codewordPlaces(layout, withSpare).map(({ output }) => output);
  // A capture's missing bytes outside all codewords fail the first one.
  if (gaps.length > 0) spans[0] = [...spans[0], ...subtract([{ start: 0, end: perPage }], spans.flat())];

  /** `wanted` counts in the batch's output. */
  function checkVerdicts({ firstPage, verdicts }: Batch, wanted: Range): void {
    for (let i = 0; i < verdicts.length; i++) {
      if (verdictKind(verdicts[i]) !== 'uncorrectable') continue;
      const [page, codeword] = [Math.floor(i / spans.length), i % spans.length];
      const at = page * perPage;
      if (!spans[codeword].some(({ start, end }) => at + start < wanted.end && at + end > wanted.start))
        continue;
      if (!strict || judge.status(Math.floor(firstPage / pagesPerBlock)) === 'bad') return onUncorrected?.();
      throw new UncorrectableError(
        `Partition "${partition.name}": codeword ${codeword + 1} of page ${firstPage + page} is uncorrectable.`,
      );
    }
  }

  let extracted = new Uint8Array();

  /** Reads as much as one batch within one block gives, and returns how many bytes that is. */
  function readSome(offset: number, into: Uint8Array): number {
    const [page, start] = [Math.floor(offset / perPage), offset % perPage];
    const inBlock = page % pagesPerBlock;
    const wantedPages = Math.ceil((start + into.length) / perPage);
    const pageCount = Math.min(wantedPages, pagesPerBlock - inBlock, reader.decoder.batchPages);
    const firstPage = blocks[Math.floor(page / pagesPerBlock)] * pagesPerBlock + inBlock;
    const end = Math.min(start + into.length, pageCount * perPage);

    const batch = reader.decode({ firstPage, pageCount });
    if (extracted.length < pageCount * perPage) extracted = new Uint8Array(pageCount * perPage);
    reader.decoder.extract(batch.pages, withSpare, extracted.subarray(0, pageCount * perPage));
    checkVerdicts(batch, { start, end });
    into.set(extracted.subarray(start, end));
    return end - start;
  }

  return {
    size,
    read(offset, into) {
      if (offset < 0 || offset + into.length > size) {
        throw new RangeError(`Cannot read ${into.length} bytes at ${offset} of ${size}`);
      }
      for (let done = 0; done < into.length;) done += readSome(offset + done, into.subarray(done));
    },
  };
}
