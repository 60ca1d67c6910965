import { outputPageSize, verdictsPerPage } from '../layout/layout';
import type { PageReader } from './page-reader';

const CACHE_BYTES = 2 * 1024 * 1024;
/** Verdicts are small and outlive their pages, so that asking for a range's health after reading it decodes nothing. */
const VERDICT_BYTES = 16 * 1024 * 1024;
const PAGES_PER_CHUNK = 256;
const NOT_DECODED = 0xffff;

/** The output of the pages that were decoded last. */
export class PageCache {
  private readonly slotBytes: number;
  private readonly verdictCount: number;
  /** Page p lies in slot p % length. The length is odd, so that the first pages of all blocks do not share a few slots. */
  private readonly pageInSlot: Float64Array;
  private readonly slots: Uint8Array;
  private readonly verdictChunks = new Map<number, Uint16Array>();

  constructor(private readonly reader: PageReader) {
    this.slotBytes = outputPageSize(reader.layout);
    this.verdictCount = verdictsPerPage(reader.layout);
    const slotCount = Math.min(reader.pageCount, Math.floor(CACHE_BYTES / reader.pageBytes)) | 1;
    this.pageInSlot = new Float64Array(slotCount).fill(-1);
    this.slots = new Uint8Array(slotCount * this.slotBytes);
  }

  /** Bytes `[start, end)` of a page, valid until the next call. The caller will go on to the pages before `endPage`. */
  bytes(page: number, endPage: number, start: number, end: number): Uint8Array {
    const slot = page % this.pageInSlot.length;
    if (this.pageInSlot[slot] !== page) this.load(page, endPage);
    return this.slots.subarray(slot * this.slotBytes + start, slot * this.slotBytes + end);
  }

  verdict(page: number, endPage: number, codeword: number): number {
    const index = (page % PAGES_PER_CHUNK) * this.verdictCount + codeword;
    const chunk = this.chunkOf(page);
    if (chunk[index] === NOT_DECODED) this.load(page, endPage);
    return chunk[index];
  }

  /** Decodes one batch, which ends where the slots wrap round or the next chunk of verdicts starts. */
  private load(firstPage: number, endPage: number): void {
    const { reader, pageInSlot } = this;
    const [slot, inChunk] = [firstPage % pageInSlot.length, firstPage % PAGES_PER_CHUNK];
    const room = Math.min(pageInSlot.length - slot, PAGES_PER_CHUNK - inChunk, reader.decoder.batchPages);
    const pageCount = Math.min(endPage - firstPage, room);
    const { pages, verdicts } = reader.batch({ firstPage, pageCount });
    reader.decoder.extract(pages, this.slots.subarray(slot * this.slotBytes));
    for (let i = 0; i < pageCount; i++) pageInSlot[slot + i] = firstPage + i;
    this.chunkOf(firstPage).set(verdicts, inChunk * this.verdictCount);
  }

  private chunkOf(page: number): Uint16Array {
    const key = Math.floor(page / PAGES_PER_CHUNK);
    let chunk = this.verdictChunks.get(key);
    if (!chunk) {
      chunk = new Uint16Array(PAGES_PER_CHUNK * this.verdictCount).fill(NOT_DECODED);
      if (this.verdictChunks.size * chunk.byteLength >= VERDICT_BYTES) this.verdictChunks.clear();
      this.verdictChunks.set(key, chunk);
    }
    return chunk;
  }
}
