import { rawPageSize } from '../../../core/layout/layout';
import type { Slice } from '../worker/decode';

/** Until a pace is measured: 4 GB/s, which only erased pages exceed. */
const LEAST_MS_PER_BYTE = 1 / 4e6;
/** A shorter time would mostly show how cold the code is. */
const MEASURED_MS = 30;

const pageBytesOf = ({ shared }: Slice) => rawPageSize(shared.layout.geometry);

/** How fast one thread decodes. */
export class Pace {
  private msPerByte = LEAST_MS_PER_BYTE;
  /** The first slice also loads and compiles, so it does not count. */
  private lately?: { ms: number; bytes: number };

  note(slice: Slice, ms: number): void {
    const { lately } = this;
    if (lately) {
      lately.ms += ms;
      lately.bytes += slice.range.pageCount * pageBytesOf(slice);
      if (lately.ms < MEASURED_MS) return;
      this.msPerByte = lately.ms / lately.bytes;
    }
    this.lately = { ms: 0, bytes: 0 };
  }

  /** From the slice to the end of its dump. */
  msFrom(slice: Slice): number {
    return (slice.dump.size - slice.range.firstPage * pageBytesOf(slice)) * this.msPerByte;
  }
}
