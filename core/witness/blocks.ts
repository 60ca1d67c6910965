/** Checks the checksums that lie within one erase block, on the pages that a scan or an export decodes anyway. */
import { isFilledWith } from '../binary/bytes';
import { checksumsInBlock, mayStartImage } from '../formats/checksums';
import type { Checksum } from '../formats/model/checksum';
import { outputPageSize, withoutSpare } from '../layout/layout';
import type { Layout } from '../layout/model';
import { rescue, type Rescued, type RescueOptions } from '../rescue';
import type { SliceContent, Testimony } from '../results/content';
import { type Batch, type CorrectedChip, sliceVolume } from '../volume';
import { testimonyOf } from './testimony';

/** A CRC of one byte takes about as long as a step of the search. */
const EFFORT_PER_BYTE = 2;

export class BlockWitness {
  private readonly checked: { block: number; checksums: Checksum[] }[] = [];
  private readonly imageStarts: number[] = [];
  private readonly pageSize: number;
  /** The user data of a block's first page. */
  private readonly head: Uint8Array;
  private buffer?: Uint8Array;
  /** The block that is being gathered, and its pages so far. */
  private open?: { block: number; pages: number };

  constructor(
    private readonly chip: CorrectedChip,
    private readonly layout: Layout,
    private readonly isInUse: (block: number) => boolean,
  ) {
    this.pageSize = outputPageSize(withoutSpare(layout));
    this.head = new Uint8Array(this.pageSize);
  }

  /** Whether the rest of the block that it last saw would tell it anything. */
  get wantsMore(): boolean {
    return this.open !== undefined;
  }

  /** Batches must follow each other. Only blocks whose first page is of a known format are taken out of them. */
  see({ firstPage, pageCount, pages }: Batch): void {
    const { pagesPerBlock } = this.layout.geometry;
    const rawBytes = pages.length / pageCount;
    for (let index = 0, count; index < pageCount && this.pageSize > 0; index += count) {
      const inBlock = (firstPage + index) % pagesPerBlock;
      count = Math.min(pageCount - index, pagesPerBlock - inBlock);
      const raw = pages.subarray(index * rawBytes, (index + count) * rawBytes);
      if (inBlock === 0) this.start((firstPage + index) / pagesPerBlock, raw.subarray(0, rawBytes));
      if (!this.open) continue;
      this.buffer ??= new Uint8Array(this.pageSize * pagesPerBlock);
      this.userData(raw, this.buffer.subarray(inBlock * this.pageSize));
      this.open.pages += count;
    }
  }

  /** It may decode pages, so call it after the last batch. */
  finish(): SliceContent {
    this.close();
    const testimonies = this.checked.map(({ block, checksums }) =>
      blockTestimony(this.chip, this.layout, block, checksums),
    );
    return { testimonies, imageStarts: this.imageStarts };
  }

  /** A layout's spare comes after each page's user data, so those pages are taken one by one. */
  private userData(raw: Uint8Array, into: Uint8Array): void {
    const { decoder, pageBytes } = this.chip.reader(this.layout);
    if (decoder.outputBytes === this.pageSize) return void decoder.extract(raw, into);
    for (let page = 0; page * pageBytes < raw.length; page++) {
      const both = decoder.extract(raw.subarray(page * pageBytes, (page + 1) * pageBytes));
      into.set(both.subarray(0, this.pageSize), page * this.pageSize);
    }
  }

  private start(block: number, firstPage: Uint8Array): void {
    this.close();
    const { head } = this;
    this.userData(firstPage, head);
    if (isFilledWith(head, 0xff) || !this.isInUse(block)) return;
    if (checksumsInBlock(head).length > 0) this.open = { block, pages: 0 };
    else if (mayStartImage(head)) this.imageStarts.push(block);
  }

  private close(): void {
    if (!this.open || !this.buffer) return;
    const checksums = checksumsInBlock(this.buffer.subarray(0, this.open.pages * this.pageSize));
    this.checked.push({ block: this.open.block, checksums });
    this.open = undefined;
  }
}

function blockTestimony(
  chip: CorrectedChip,
  layout: Layout,
  block: number,
  checksums: Checksum[],
): Testimony {
  const firstPage = block * layout.geometry.pagesPerBlock;
  const pageSize = outputPageSize(withoutSpare(layout));
  const volume = () => sliceVolume(chip.volume(withoutSpare(layout)), firstPage * pageSize);
  return testimonyOf(block, checksums, volume, (offset) => firstPage + Math.floor(offset / pageSize));
}

export type Search = Pick<RescueOptions, 'depth' | 'budget' | 'onWork'>;

export function rescueBlock(chip: CorrectedChip, layout: Layout, block: number, search: Search): Rescued {
  const reader = chip.reader(withoutSpare(layout));
  const first = block * layout.geometry.pagesPerBlock;
  const length = Math.min(layout.geometry.pagesPerBlock, reader.pageCount - first);
  const pages = Array.from({ length }, (_, i) => first + i);
  return rescue(reader, pages, { ...search, check: checksumsInBlock, effortPerByte: EFFORT_PER_BYTE });
}
