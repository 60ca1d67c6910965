/** The search for where a chunk's tags lie. Nothing on the chip says so: it is the driver's choice. */
import { BYTE_ORDERS, type ByteOrder, looksErased, uint32At } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import type { Volume } from '../../../volume';
import { growingReader, type Reader } from '../../reader';
import { inSpare, inStream, PAGE_SIZES, type TaggedPages, tagOffset } from '../../model/tagged-pages';
import { HEADER_BYTES, orderOfHeader } from './header';
import { arePlausible, correctTags, PACKED_TAGS, readTags, SEQUENCES, TAGS_WITH_ECC } from './tags';

/** How many chunks a place is tried on. */
const SAMPLED_CHUNKS = 64;
const LARGEST_SPARE = 2304;

export interface TagPlace extends TaggedPages {
  readonly tagOrder: ByteOrder;
  /** An image for another processor may have its headers swapped and its tags not. */
  readonly headerOrder: ByteOrder;
  readonly hasEcc: boolean;
}

type Candidate = TaggedPages & Pick<TagPlace, 'tagOrder'>;

const inBothOrders = (pages: TaggedPages) => BYTE_ORDERS.map((tagOrder) => ({ ...pages, tagOrder }));

class Search {
  private readonly read: Reader;
  private readonly readSpare?: Reader;

  /** `first` is the offset of a header. */
  constructor(
    private readonly volume: Volume,
    private readonly first: number,
  ) {
    const { spare, pageSize } = volume;
    this.read = growingReader(volume, first);
    this.readSpare = spare && growingReader(spare, Math.floor(first / pageSize) * spare.pageSize);
  }

  best(): TagPlace | undefined {
    const headerOrder = orderOfHeader(this.read(this.first, HEADER_BYTES)) ?? 'little';
    let best: { place: TagPlace; score: number } | undefined;
    for (const candidate of this.candidates()) {
      const { hits, misses, checked } = this.sample(candidate);
      const score = hits - misses + checked + Number(this.volume.size % candidate.stride === 0) / 2;
      // Among so many places, some fit a single chunk by chance.
      if (hits + checked > Math.max(1, misses + checked) && score > (best?.score ?? 0))
        best = { place: { ...candidate, headerOrder, hasEcc: checked > hits / 2 }, score };
    }
    return best?.place;
  }

  /** In the spare, at the end of the page ("in band"), or in an image that has each page's spare after it. */
  private *candidates(): Generator<Candidate> {
    const { volume } = this;
    const { pageSize, spare } = volume;
    for (let at = 0; spare && at + PACKED_TAGS.size <= spare.pageSize; at++)
      yield* inBothOrders(inSpare(volume, spare, at));
    for (const size of PAGE_SIZES) {
      yield* inBothOrders(inStream(volume, size - PACKED_TAGS.size, size));
      for (let at = 0; pageSize < 2 * size && size + at + PACKED_TAGS.size <= pageSize; at++)
        yield* inBothOrders(inStream(volume, size, pageSize, at));
      yield* this.withAnySpare(size);
    }
  }

  /**
   * The first header's tags lie where they do whatever the spare's size, so few places get as far as the sizes. Of
   * those, one counts if the next chunk then has the same sequence number, or if the image is then whole pages.
   */
  private *withAnySpare(size: number): Generator<Candidate> {
    const largest = Math.min(LARGEST_SPARE, size / 4);
    const bytes = this.read(this.first, 2 * (size + largest));
    for (const tagOrder of BYTE_ORDERS) {
      const sequenceAt = (at: number) => (PACKED_TAGS.fits(bytes, at) ? uint32At(bytes, at, tagOrder) : 0);
      for (let at = 0; at < size / 8; at++) {
        const sequence = sequenceAt(size + at);
        if (sequence < SEQUENCES.lowest || sequence > SEQUENCES.highest) continue;
        const tags = readTags(bytes.subarray(size + at), tagOrder);
        if (tags.chunk !== 0 || !arePlausible(tags, size)) continue;
        for (let stride = size + at + PACKED_TAGS.size; stride <= size + largest; stride++) {
          if (this.volume.size % stride === 0 || sequenceAt(stride + size + at) === sequence)
            yield { ...inStream(this.volume, size, stride, at), tagOrder };
        }
      }
    }
  }

  /** Counts the chunks whose tags fit them, those whose tags do not, and those whose tags pass their own ECC. */
  private sample(candidate: Candidate) {
    const { stride, dataBytes, tagOrder } = candidate;
    const readTagBytes = (candidate.tags !== this.volume && this.readSpare) || this.read;
    const count = { hits: 0, misses: 0, checked: 0 };
    const start = this.first / stride;
    const end = Number.isInteger(start) ? start + SAMPLED_CHUNKS : start;
    for (let page = start; page < end && count.misses <= 2 + count.hits; page++) {
      const stored = readTagBytes(tagOffset(candidate, page), TAGS_WITH_ECC);
      if (!PACKED_TAGS.fits(stored)) break;
      const head = this.read(page * stride, HEADER_BYTES);
      const tags = readTags(stored, tagOrder);
      const fitsContent = orderOfHeader(head) ? tags.chunk === 0 : tags.chunk > 0 && tags.bytes > 0;
      if (arePlausible(tags, dataBytes) && fitsContent) {
        count.hits++;
        if (stored.length === TAGS_WITH_ECC && correctTags(stored.slice(), tagOrder) !== 'failed')
          count.checked++;
      } else if (!looksErased(head.subarray(0, TAGS_WITH_ECC))) count.misses++;
    }
    return count;
  }
}

/** The place and order in which most chunks, from the header at `first` on, have tags that fit them. */
export function findTags(volume: Volume, first: number): TagPlace {
  const place = new Search(volume, first).best();
  if (place) return place;
  throw new Malformed(
    "Its tags, which say what file a page belongs to, are not there. Read the chip again with each page's spare.",
  );
}
