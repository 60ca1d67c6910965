/** Every page that belongs to a file, in the order in which it was written. */
import { Malformed } from '../../../binary/malformed';
import { type CopiedRun, health, type Volume } from '../../../volume';
import type { Metadata } from '../../model/files';
import { bytesOf } from '../../reader';
import { holdsData, orderOf, ownScars, type Scar, tagOffset } from '../../model/tagged-pages';
import {
  findTransactions,
  hasDataError,
  isBlank,
  isPlausible,
  type Transaction,
  type TransactionPlace,
} from './transactions';

export interface Page extends Transaction {
  readonly order: number;
  readonly data: CopiedRun;
  /** Its record's bytes, where they were corrected or nothing checks them. */
  readonly tagBytes?: Metadata;
}

function placeIn(volume: Volume): TransactionPlace {
  for (let start = 0; start < volume.size; start += volume.blockSize || volume.size) {
    const place = findTransactions(volume, start);
    if (place) return place;
  }
  throw new Malformed('It has no file table.');
}

export class Pages {
  readonly dataBytes: number;
  readonly all: Page[] = [];
  readonly scars: Scar[];
  readonly length: number = 0;
  private readonly place: TransactionPlace;

  constructor(private readonly volume: Volume) {
    const { stride, dataBytes } = (this.place = placeIn(volume));
    this.dataBytes = dataBytes;
    const perBlock = Math.max(1, Math.floor(volume.blockSize / stride));
    const count = Math.floor(volume.size / stride);
    const lost: (Scar & { page: number })[] = [];
    let firstPage = Infinity;
    for (let first = 0; first < count; first += perBlock) {
      const block: ReturnType<Pages['pageAt']>[] = [];
      for (let page = first; page < Math.min(count, first + perBlock); page++)
        block.push(this.pageAt(page, block.at(-1)));
      const own = block.filter((each) => typeof each === 'object');
      this.all.push(...own);
      if (own.length > 0)
        [firstPage, this.length] = [Math.min(firstPage, first), (first + block.length) * stride];
      for (const [i, found] of block.entries()) {
        if (found !== 'lost') continue;
        const page = first + i;
        const order = own.length > 0 ? orderOf(own[0].sequence, page) : Infinity;
        lost.push({ page, order, cause: { ...this.tagBytes(page), checksum: 'fails' } });
      }
    }
    this.scars = ownScars(volume, this.place, lost, {
      start: firstPage,
      end: this.length / stride,
      perBlock,
    });
    this.all.sort((a, b) => a.order - b.order);
  }

  private tagBytes(page: number): Metadata {
    return { within: this.place.tags, offset: tagOffset(this.place, page), length: this.place.record.size };
  }

  private pageAt(page: number, before?: Page | 'unused' | 'lost'): Page | 'unused' | 'lost' {
    const { tags, record, stride, dataBytes } = this.place;
    const tagBytes = this.tagBytes(page);
    const stored = record.read(bytesOf(tags, tagBytes.offset, tagBytes.length));
    const { state } = health(tags, tagBytes.offset, tagBytes.length);
    const isRuined = state === 'failed' || state === 'lost';
    const pageOf = (
      { fid, cluster, nclusters, sequence }: Transaction,
      more: Pick<Page, 'tagBytes'>,
    ): Page => {
      const checksum = !isRuined && hasDataError(stored) ? 'fails' : undefined;
      const data = { kind: 'copied', offset: page * stride, length: dataBytes, checksum } as const;
      return {
        fid,
        cluster,
        nclusters,
        sequence,
        order: orderOf(sequence, page),
        data,
        tagBytes: more.tagBytes,
      };
    };
    if (!isRuined && isPlausible(stored, dataBytes))
      return pageOf(stored, state === 'clean' ? {} : { tagBytes });
    if (!isRuined && (isBlank(stored) || state !== 'unchecked')) return 'unused';
    if (!holdsData(this.volume, this.place, page)) return 'unused';
    // The page before it says that its write goes on here.
    if (typeof before !== 'object' || before.nclusters === 1) return 'lost';
    return pageOf({ ...before, cluster: before.cluster + 1, nclusters: before.nclusters - 1 }, before);
  }
}
