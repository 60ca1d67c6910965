import { rawPageSize } from '../../../../core/layout/layout';
import { addMergeTally, emptyMergeTally, flakyLines, type MergeTally } from '../../../../core/merge/tally';
import { LISTED_MERGE_FAILURES, type MergeFailure, type MergeResult } from '../../../../core/results/merge';
import { codewordPlaces } from '../../../../core/volume';
import { type TextBuffer, utf8 } from '../../report/text-buffer';
import type { Dump } from '../../source';
import type { MergedPiece } from '../../worker/merge';
import type { MergePiece } from './pieces';

const CSV_HEADER = utf8('block,page,codeword,source\n');

/** Adds up where the codewords of a merge came from, and lists each in `csv` if there is one. */
export class MergeLedger {
  readonly tally: MergeTally;
  private readonly supplied: number[];
  private readonly counts = { vote: 0, flipping: 0, lost: 0, conflict: 0, unchecked: 0, 'bad-block': 0 };
  private readonly failures: MergeFailure[] = [];
  private strictFailures = 0;

  constructor(
    private readonly reads: readonly Dump[],
    private readonly csv?: TextBuffer,
  ) {
    this.tally = emptyMergeTally(reads.length);
    this.supplied = reads.map(() => 0);
    csv?.text(CSV_HEADER);
  }

  /** Pieces must come in order. */
  add({ start, layout, isCovered }: MergePiece, { origins, tally }: MergedPiece): void {
    addMergeTally(this.tally, tally);
    if (!isCovered) return;
    const places = codewordPlaces(layout);
    const pageBytes = rawPageSize(layout.geometry);
    const rows: string[] = [];
    origins.forEach((origin, i) => {
      const page = start / pageBytes + Math.floor(i / places.length);
      const [block, codeword] = [Math.floor(page / layout.geometry.pagesPerBlock), i % places.length];
      const isRead = typeof origin === 'number';
      if (this.csv) rows.push(`${block},${page},${codeword},${isRead ? `read${origin + 1}` : origin}\n`);
      if (isRead) this.supplied[origin]++;
      else this.counts[origin]++;
      if (origin !== 'lost' && origin !== 'conflict') return;
      if (layout.strict) this.strictFailures++;
      if (this.failures.length < LISTED_MERGE_FAILURES) {
        const offset = page * pageBytes + places[codeword].rawOffset;
        this.failures.push({ kind: origin, block, page, codeword, offset });
      }
    });
    this.csv?.text(utf8(rows.join('')));
  }

  result(): Omit<MergeResult, 'path' | 'size' | 'findings'> {
    const { counts, supplied, tally, failures, strictFailures } = this;
    const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
    return {
      reads: this.reads.map(({ files, size }, i) => ({
        path: files[0].path,
        size,
        supplied: supplied[i],
        wrongBits: sum(tally.reads[i].lineFlips),
        foreignPages: tally.reads[i].foreignPages,
      })),
      codewords: {
        fromReads: sum(supplied),
        byVote: counts.vote,
        byFlipping: counts.flipping,
        lost: counts.lost,
        conflicts: counts.conflict,
        badBlockFailures: counts['bad-block'],
        unchecked: counts.unchecked,
      },
      failures,
      strictFailures,
      unconfirmed: tally.unconfirmed,
      tiedBits: tally.tiedBits,
      flakyLines: flakyLines(tally),
    };
  }
}
