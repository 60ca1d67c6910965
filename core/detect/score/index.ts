/**
 * The one score: the bits that a hypothesis explains in the hold-out set, less the bits that it takes to describe.
 * Every term is a logarithm of odds against chance, so they add up, and a difference of scores is odds too.
 */
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import type { ByteSource } from '../../source';
import { decoderFor, measureEvidence, readPages, type SamplePage } from '../evidence';
import { pagesOf, type Frame } from '../geometry';
import type { Hypothesis } from '../hypothesis';
import type { Bits, ChecksumCounts } from '../result';
import { plainBits } from '../scrambling/texture';
import { contentOf } from './content';
import { frameBits } from './description';
import { pagesTouching, type HoldOut } from './hold-out';

export interface Scored extends Hypothesis {
  readonly bits: Bits;
  readonly checksums: ChecksumCounts;
  /** Of the witnesses' written codewords, the share that decodes. */
  readonly share: number;
}

/** A CRC-32, or a signature of four bytes, holds by chance once in 2^32. */
const CHECKSUM_BITS = 32;

export function witnessPages(source: ByteSource, frame: Frame, { witnesses }: HoldOut): SamplePage[] {
  const [pages, size] = [pagesOf(source, frame), rawPageSize(frame.geometry)];
  return readPages(pages, size, pagesTouching(witnesses, frame, source.size));
}

/** The pages that the hold-out set's blocks start with. */
export function firstPagesOf({ geometry, skip }: Frame, { blocks }: HoldOut): number[] {
  return blocks.map((offset) => Math.max(0, Math.round((offset - skip) / rawPageSize(geometry))));
}

/** Of the witnesses once they are descrambled. */
function plaintextBits(
  layout: Layout,
  pages: readonly SamplePage[],
  skip: number,
  { witnesses }: HoldOut,
): number {
  const size = rawPageSize(layout.geometry);
  const plain = witnesses.map(({ start, end }) => new Uint8Array(end - start).fill(0xff));
  for (const { index, bytes } of pages) {
    const page = bytes.slice();
    decoderFor(layout).decode(page, index);
    const at = skip + index * size;
    witnesses.forEach(({ start, end }, i) => {
      if (start < at + size && at < end)
        plain[i].set(page.subarray(Math.max(0, start - at), end - at), Math.max(0, at - start));
    });
  }
  return plain.reduce((sum, bytes) => sum + plainBits(bytes), 0);
}

export function score(source: ByteSource, hypothesis: Hypothesis, holdOut: HoldOut): Scored {
  const { frame, layout } = hypothesis;
  const pages = witnessPages(source, frame, holdOut);
  const isWitnessed = (page: number, byte: number) => {
    const offset = frame.skip + page * rawPageSize(frame.geometry) + byte;
    return holdOut.witnesses.some(({ start, end }) => start <= offset && offset < end);
  };
  const evidence = measureEvidence(layout, pages, isWitnessed);
  const { signed, ...checksums } = contentOf(pagesOf(source, frame), layout, firstPagesOf(frame, holdOut));
  const explained = {
    parity: Math.round(evidence.certainty),
    plaintext: plaintextBits(layout, pages, frame.skip, holdOut),
    checksums: CHECKSUM_BITS * (checksums.holding + signed),
    order: Math.round(hypothesis.orderBits),
  };
  const description = hypothesis.layoutBits + frameBits(frame, source.size);
  const total = Object.values(explained).reduce((a, b) => a + b) - description;
  return { ...hypothesis, bits: { total, ...explained, description }, checksums, share: evidence.score };
}
