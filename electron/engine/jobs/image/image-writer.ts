import { type Edit, editsWithin, markerExtents } from '../../../../core/image';
import { type OutputLayout, outputPageSize, rawPageSize } from '../../../../core/layout/layout';
import type { Layout, Range } from '../../../../core/layout/model';
import { subtract } from '../../../../core/layout/ranges';
import { splitRange } from '../../../../core/volume';
import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import { pagesPerSlice, SLICE_BYTES } from '../../slices';
import type { Dump, FileNode } from '../../source';
import { inspectFile } from '../../source/file';
import type { Stretch } from '../../worker/image';
import { shareLayout } from '../../worker/shared-layout';
import { Hasher } from '../evidence/hasher';

/** Stretches of one layout, and the edits that their offsets count in. */
export interface Part {
  readonly layout: OutputLayout;
  readonly stretches: readonly Stretch[];
  readonly edits: readonly Edit[];
}

/** In pieces that one task takes, each with the edits that reach it. */
export function* slicesOfPart({ layout, stretches, edits }: Part) {
  const pageSize = outputPageSize(layout);
  for (const whole of stretches) {
    for (const pages of splitRange(whole.pages, pagesPerSlice(layout.geometry))) {
      const ahead = pages.firstPage - whole.pages.firstPage;
      const offset = whole.offset + ahead * pageSize;
      const stretch = {
        ...whole,
        pages,
        offset,
        from: whole.from === undefined ? undefined : whole.from + ahead,
      };
      const within = editsWithin(edits, { offset, length: pages.pageCount * pageSize });
      yield { shared: shareLayout(layout), stretch, edits: within };
    }
  }
}

/** A raw image on its way into its file. Offsets count in the chip, of which the file holds `extent`. */
export class ImageWriter {
  readonly size: number;
  private readonly written: Range[] = [];

  constructor(
    private readonly job: Job,
    readonly file: PendingFile,
    private readonly extent: Range,
  ) {
    this.size = extent.end - extent.start;
  }

  /** Each page is decoded again from the file. Gives the number of pages whose data the edits changed. */
  async write(stage: string, parts: readonly Part[], source?: Dump): Promise<number> {
    const { job, file, extent } = this;
    const slices = parts.flatMap((part) => [...slicesOfPart(part)]);
    const bytesOf = ({ shared, stretch: { pages } }: (typeof slices)[number]) => {
      const pageBytes = rawPageSize(shared.layout.geometry);
      return { start: pages.firstPage * pageBytes, end: (pages.firstPage + pages.pageCount) * pageBytes };
    };
    const total = slices.map(bytesOf).reduce((sum, { start, end }) => sum + end - start, 0);
    let [done, changed] = [0, 0];
    const running = job.inOrder(slices, (slice) =>
      job.task('writeStretch', { ...slice, source, output: file.at(bytesOf(slice).start - extent.start) }),
    );
    for await (const [slice, pages] of running) {
      const { start, end } = bytesOf(slice);
      this.claim({ start, end });
      changed += pages;
      job.progress(stage, (done += end - start), total);
    }
    return changed;
  }

  /** Notes bytes that a task has written. */
  claim(bytes: Range): void {
    this.written.push(bytes);
    this.file.flushAhead();
  }

  /** Writes all the rest: a copy of the same bytes of `source`, or else erased ones. */
  async fill(source?: Dump): Promise<void> {
    const { job, file, extent } = this;
    const pieces = subtract([extent], this.written).flatMap(({ start, end }) =>
      Array.from({ length: Math.ceil((end - start) / SLICE_BYTES) }, (_, i) => start + i * SLICE_BYTES).map(
        (at) => ({
          offset: at - extent.start,
          length: Math.min(SLICE_BYTES, end - at),
        }),
      ),
    );
    const copied = job.inOrder(pieces, ({ offset, length }) =>
      job.task('copyBytes', { from: source?.plan, length, output: file.at(offset) }),
    );
    for await (const [{ offset, length }] of copied) job.progress('Filling in', offset + length, this.size);
  }

  /** Comes last, as a marker is written over whatever a page holds. Gives the blocks that now have one. */
  async markBad(layout: Layout, blocks: readonly number[]): Promise<number[]> {
    const { start, end } = this.extent;
    const extentsOf = (block: number) =>
      markerExtents(layout, block)
        .filter(({ offset }) => offset >= start && offset < end)
        .map(({ offset, length }) => ({ offset: offset - start, length }));
    await this.job.task('clearBytes', { extents: blocks.flatMap(extentsOf), output: this.file.at(0) });
    return blocks.filter((block) => extentsOf(block).length > 0);
  }

  /** What is written so far, to be read. */
  asFile(): FileNode {
    return inspectFile(this.file.temporary, this.file.path);
  }

  async finish(): Promise<{ path: string; size: number; sha256: string }> {
    await this.job.race(this.file.seal());
    const hasher = new Hasher(this.job);
    const { sha256 = '' } = await hasher.showing('Finishing', hasher.of(this.asFile()));
    return { path: this.file.path, size: this.size, sha256 };
  }
}
