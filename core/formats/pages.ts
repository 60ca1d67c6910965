import { failCodewordsInGaps } from '../capture/gaps';
import type { Decoder } from '../ecc/decoder';
import { verdictKind } from '../ecc/verdict';
import type { Gap } from '../input';
import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { readBytes, type ByteSource } from '../source';

export interface DecodedPages {
  /** Whole raw pages, corrected and descrambled. */
  readonly raw: Uint8Array;
  readonly user: Uint8Array;
  readonly verdicts: Uint16Array;
}

/** A dump seen through one layout. */
export class Pages {
  readonly count: number;
  /** The last one may be cut short. */
  readonly blockCount: number;

  constructor(
    private readonly source: ByteSource,
    readonly layout: Layout,
    readonly decoder: Decoder,
    readonly gaps: readonly Gap[] = [],
  ) {
    this.count = Math.floor(source.size / rawPageSize(layout.geometry));
    this.blockCount = Math.ceil(this.count / layout.geometry.pagesPerBlock);
  }

  /** The pages as stored, or as many of them as the dump has. */
  stored(firstPage: number, count = 1): Uint8Array {
    const pageBytes = rawPageSize(this.layout.geometry);
    const present = Math.min(count, this.count - firstPage);
    return present > 0
      ? readBytes(this.source, firstPage * pageBytes, present * pageBytes)
      : new Uint8Array(0);
  }

  decoded(firstPage: number, count = 1): DecodedPages {
    const raw = this.stored(firstPage, count);
    const verdicts = this.decoder.decode(raw, firstPage);
    failCodewordsInGaps(verdicts, this.layout, firstPage, this.gaps);
    return { raw, verdicts, user: this.decoder.extract(raw) };
  }
}

export function anyUncorrectable(verdicts: Uint16Array): boolean {
  return verdicts.some((verdict) => verdictKind(verdict) === 'uncorrectable');
}
