/**
 * Makes one dump out of several reads of a chip. Each codeword comes from a read that decodes, else from a
 * bitwise vote, else from flipping the bits on which the reads disagree, and is written with its flips undone.
 * What stays lost, and every bit that no code protects, is the vote.
 */
import { Decoder } from '../ecc/decoder';
import { verdictBits } from '../ecc/verdict';
import { anyUncorrectable } from '../volume';
import { usableCode } from '../layout/check';
import { rawPageSize, verdictsPerPage } from '../layout/layout';
import type { Layout } from '../layout/model';
import type { Attempt } from './choose';
import { CodewordMerger, type Origin } from './codeword';
import { Region } from './region';
import { countLineFlips, emptyMergeTally, isForeign, type MergeTally } from './tally';
import { sameBytes, voteBytes } from './vote';

export interface Merged {
  readonly pages: Uint8Array;
  /** `verdictsPerPage` for each page. */
  readonly origins: readonly Origin[];
  readonly tally: MergeTally;
}

/** One page of a read, or of the vote, which comes last. */
interface PageView extends Omit<Attempt, 'verdict'> {
  readonly verdicts: Uint16Array;
}

/** For a plain vote, give it a layout with no code and any page size. */
export class Merger {
  private readonly decoder: Decoder;
  private readonly pageSize: number;
  private readonly codewords: readonly (CodewordMerger | undefined)[];
  private readonly blank: Uint8Array;
  private readonly wholePage: Region;
  private readonly protected: Region;
  private readonly unprotected: Region;

  constructor(layout: Layout) {
    this.decoder = new Decoder(layout);
    this.pageSize = rawPageSize(layout.geometry);
    this.blank = new Uint8Array(this.pageSize).fill(0xff);
    this.wholePage = new Region(this.blank);
    const rest = this.blank.slice();
    this.codewords = Array.from({ length: verdictsPerPage(layout) }, (_, index) => {
      const codeword = layout.codewords.at(index);
      const code = codeword && usableCode(layout, codeword);
      if (!codeword || !code) return undefined;
      const repair = (page: Uint8Array, pageNumber: number) => this.decoder.repair(page, pageNumber)[index];
      const merger = new CodewordMerger(layout, codeword, code, repair);
      merger.region.copy(new Uint8Array(this.pageSize), rest);
      return merger;
    });
    this.protected = new Region(rest.map((byte) => ~byte));
    this.unprotected = new Region(rest);
  }

  /** Each read holds the same whole raw pages, from `firstPage` of the dump on. None is changed. */
  merge(reads: readonly Uint8Array[], firstPage: number): Merged {
    const pages = voteBytes(reads);
    const sources = [...reads, new Uint8Array(pages)].map((stored) => {
      const repaired = new Uint8Array(stored);
      return { stored, repaired, verdicts: this.decoder.repair(repaired, firstPage) };
    });
    const tally = emptyMergeTally(reads.length);
    const origins: Origin[] = [];
    for (let i = 0; i < pages.length / this.pageSize; i++) {
      const pageOf = (bytes: Uint8Array) => bytes.subarray(i * this.pageSize, (i + 1) * this.pageSize);
      const views = sources.map(({ stored, repaired, verdicts }) => ({
        stored: pageOf(stored),
        repaired: pageOf(repaired),
        pageBefore: i > 0 ? stored.subarray((i - 1) * this.pageSize, i * this.pageSize) : undefined,
        verdicts: verdicts.subarray(i * this.codewords.length, (i + 1) * this.codewords.length),
      }));
      const output = pageOf(pages);
      origins.push(
        ...(this.takeUnanimous(views, output) ?? this.mergePage(views, output, firstPage + i, tally)),
      );
      this.compare(reads.map(pageOf), output, tally);
    }
    return { pages, origins, tally };
  }

  /** The fast path, for a page that decodes to the same bytes in every read. */
  private takeUnanimous(views: readonly PageView[], output: Uint8Array): Origin[] | undefined {
    const [first, ...others] = views;
    const reads = views.slice(0, -1);
    if (reads.some(({ verdicts }) => anyUncorrectable(verdicts))) return undefined;
    if (!others.every(({ repaired }) => sameBytes(repaired, first.repaired))) return undefined;
    output.set(first.repaired);
    return this.codewords.map((codeword, index) => {
      const flips = reads.map(({ verdicts }) => verdictBits(verdicts[index]));
      return codeword ? flips.indexOf(Math.min(...flips)) : 'unchecked';
    });
  }

  private mergePage(
    views: readonly PageView[],
    output: Uint8Array,
    pageNumber: number,
    tally: MergeTally,
  ): Origin[] {
    const origins = this.codewords.map((codeword, index) => {
      const attempts = views.map(({ verdicts, ...view }) => ({ ...view, verdict: verdicts[index] }));
      return codeword?.merge(attempts, output, pageNumber, tally) ?? 'unchecked';
    });
    // A read whose codewords are far from the result was a dropout, so it does not vote on the unprotected
    // bytes.
    const reads = views.slice(0, -1).map(({ stored }) => stored);
    const near = reads.filter((read) => !isForeign(this.protected.distance(read, output), this.protected));
    if (near.length > 0 && near.length < reads.length) this.unprotected.copy(voteBytes(near), output);
    return origins;
  }

  /** Judges the reads of one page against the result. */
  private compare(reads: readonly Uint8Array[], merged: Uint8Array, tally: MergeTally): void {
    const { wholePage, unprotected } = this;
    const isWritten = (read: Uint8Array) =>
      !sameBytes(read, this.blank) && isForeign(wholePage.distance(read, this.blank), wholePage);
    if (reads.some(isWritten)) tally.writtenPages++;
    if (reads.every((read) => sameBytes(read, merged))) return;

    const against = new Map<number, number>();
    reads.forEach((read, i) => {
      if (i > 0 && isForeign(wholePage.distance(read, reads[0]), wholePage)) tally.reads[i].foreignPages++;
      const wrong = wholePage.differences(read, merged);
      if (!isForeign(wrong.length, wholePage)) countLineFlips(tally.reads[i], wrong);
      else if (this.protected.bits > 0) return;
      for (const address of unprotected.differences(read, merged)) {
        against.set(address, (against.get(address) ?? 0) + 1);
      }
    });
    for (const count of against.values()) if (2 * count === reads.length) tally.tiedBits++;
  }
}
