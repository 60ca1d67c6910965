/** Every chunk that belongs to an object, in the order in which it was written. */
import { looksErased } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import { struct, u32 } from '../../../binary/struct';
import { health, isRuined, type Volume } from '../../../volume';
import type { Metadata } from '../../model/files';
import { bufferedReader, bytesOf } from '../../reader';
import { holdsData, orderOf, ownScars, type Scar, tagOffset } from '../../model/tagged-pages';
import { HEADER_BYTES, orderOfHeader } from './header';
import { findTags, type TagPlace } from './tag-place';
import {
  arePlausible,
  correctTags,
  PACKED_TAGS,
  readTags,
  SEQUENCES,
  type Tags,
  TAGS_WITH_ECC,
  unpackTags,
} from './tags';

const SUMMARY_OBJECT = 0x10;
const CHECKPOINT_SEQUENCE = 0x21;
const SUMMARY_HEADER = struct('yaffs_summary_header', { version: u32, block: u32, seq: u32, sum: u32 });
const SUMMARY_TAGS = struct('yaffs_summary_tags', { obj_id: u32, chunk_id: u32, n_bytes: u32 });

export interface Chunk extends Tags {
  readonly page: number;
  readonly order: number;
  /** Its tags' bytes, where they were corrected or nothing checks them. */
  readonly tagBytes?: Metadata;
}

function chunkOf({ sequence, object, chunk, bytes, extra }: Tags, page: number, tagBytes?: Metadata): Chunk {
  return { sequence, object, chunk, bytes, extra, page, order: orderOf(sequence, page), tagBytes };
}

function firstHeader(volume: Volume): number {
  const read = bufferedReader(volume);
  for (let offset = 0; offset < volume.size; offset += volume.pageSize || volume.size) {
    if (orderOfHeader(read(offset, HEADER_BYTES))) return offset;
  }
  throw new Malformed('It has no header of an object.');
}

export class Chunks {
  readonly place: TagPlace;
  readonly all: Chunk[] = [];
  readonly scars: Scar[];
  /** Chunks with sound tags that YAFFS2 would not take. */
  strays = 0;
  length = 0;
  /** From the first block with chunks or a checkpoint to the last, in pages. */
  private readonly span = { start: Infinity, end: 0 };
  private readonly unknown: (Scar & { page: number })[] = [];

  constructor(private readonly volume: Volume) {
    const place = (this.place = findTags(volume, firstHeader(volume)));
    const read = bufferedReader(place.tags);
    const pages = Math.floor(volume.size / place.stride);
    const perBlock = volume.pageSize === place.stride ? volume.blockSize / volume.pageSize : 1;
    for (let first = 0; first < pages; first += perBlock) {
      const block = Array.from({ length: Math.min(perBlock, pages - first) }, (_, i) => first + i);
      this.addBlock(
        block,
        block.map((page) => this.tagsAt(page, read(tagOffset(place, page), TAGS_WITH_ECC))),
      );
    }
    this.scars = ownScars(volume, place, this.unknown, { ...this.span, perBlock });
    this.all.sort((a, b) => a.order - b.order);
  }

  private tagBytes(page: number): Metadata {
    return { within: this.place.tags, offset: tagOffset(this.place, page), length: PACKED_TAGS.size };
  }

  private tagsAt(page: number, bytes: Uint8Array): Chunk | 'erased' | 'checkpoint' | 'foreign' | 'lost' {
    const { hasEcc, tagOrder, dataBytes, tags: within } = this.place;
    if (looksErased(bytes.subarray(0, PACKED_TAGS.size))) return 'erased';
    const stored = bytes.slice();
    const own = hasEcc && stored.length === TAGS_WITH_ECC ? correctTags(stored, tagOrder) : undefined;
    const state = own ?? health(within, tagOffset(this.place, page), PACKED_TAGS.size).state;
    if (state === 'failed' || state === 'lost') return 'lost';
    const tags = readTags(stored, tagOrder);
    if (tags.sequence === CHECKPOINT_SEQUENCE) return 'checkpoint';
    if (!arePlausible(tags, dataBytes)) return state === 'unchecked' ? 'lost' : 'foreign';
    const tagBytes =
      state === 'clean' ? undefined : { ...this.tagBytes(page), wasCorrected: state === 'corrected' };
    return chunkOf(tags, page, tagBytes);
  }

  private addBlock(pages: number[], found: ReturnType<Chunks['tagsAt']>[]): void {
    const chunks = found.filter((each) => typeof each === 'object');
    if (chunks.length > 0 || found.includes('checkpoint')) {
      this.span.start = Math.min(this.span.start, pages[0]);
      this.span.end = pages[pages.length - 1] + 1;
    }
    if (chunks.length > 0) this.length = this.span.end * this.place.stride;
    else if (found.includes('foreign') || found.includes('checkpoint')) return;
    const summary = found.includes('lost')
      ? this.readSummary(
          chunks.filter(({ object }) => object === SUMMARY_OBJECT),
          pages,
        )
      : undefined;
    for (const [i, page] of pages.entries()) {
      const chunk = (found[i] === 'lost' && summary?.get(page)) || found[i];
      if (chunk === 'foreign' || chunk === 'checkpoint') this.strays++;
      else if (typeof chunk === 'object') {
        if (chunk.object !== SUMMARY_OBJECT) this.all.push(chunk);
      } else if (chunk === 'lost' && holdsData(this.volume, this.place, page)) {
        const order = chunks.length > 0 ? orderOf(chunks[0].sequence, page) : Infinity;
        this.unknown.push({ page, order, cause: { ...this.tagBytes(page), checksum: 'fails' } });
      }
    }
  }

  /** A block's last chunks repeat the tags of all before them, with a sum of their bytes. */
  private readSummary(own: readonly Chunk[], pages: readonly number[]): Map<number, Chunk> | undefined {
    const { volume } = this;
    const { stride, dataBytes, headerOrder } = this.place;
    if (own.length === 0 || own.some(({ page }) => isRuined(volume, page * stride, dataBytes)))
      return undefined;
    const parts = own.map(({ page }) => bytesOf(volume, page * stride, dataBytes));
    const listed = pages.filter((page) => page < own[0].page);
    const list = Uint8Array.from(parts.flatMap((part) => [...part.subarray(SUMMARY_HEADER.size)])).subarray(
      0,
      listed.length * SUMMARY_TAGS.size,
    );
    const { seq, sum } = SUMMARY_HEADER.read(parts[0], 0, headerOrder);
    const isWhole = list.length === listed.length * SUMMARY_TAGS.size && seq >= SEQUENCES.lowest;
    if (!isWhole || sum !== list.reduce((total, byte) => total + byte, 0)) return undefined;
    return new Map(
      listed.flatMap((page, i) => {
        const { obj_id, chunk_id, n_bytes } = SUMMARY_TAGS.read(list, i * SUMMARY_TAGS.size, headerOrder);
        const tags = unpackTags(seq, obj_id, chunk_id, n_bytes);
        const tagBytes = { ...this.tagBytes(page), wasCorrected: true };
        return arePlausible(tags, dataBytes) ? [[page, chunkOf(tags, page, tagBytes)] as const] : [];
      }),
    );
  }
}
