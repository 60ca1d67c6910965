/** What the columns of sampled pages say of a layout before anything is decoded. */
import { parityBits } from '../../codes/codes';
import type { Codeword, Layout, Range } from '../../layout/model';
import { byteRange, sliceStream, storedRanges, subtract } from '../../layout/ranges';
import type { SamplePage } from '../evidence';

/** With fewer pages than this, a column may be constant by chance. */
const LEAST_PAGES = 8;
/** Flips alone hardly give a column this many values. */
const SURELY_WRITTEN = 8;
const NEARLY_CONSTANT = 3;

export function offsetsIn(ranges: readonly Range[]): number[] {
  const offsets: number[] = [];
  for (const { start, end } of ranges) {
    for (let offset = Math.ceil(start / 8); offset < end >> 3; offset++) offsets.push(offset);
  }
  return offsets;
}

/** How many different values each column takes. Parity takes nearly as many as there are pages. */
function varieties(pages: readonly SamplePage[]): Uint8Array {
  const lastSeenIn = new Int32Array(256).fill(-1);
  return Uint8Array.from(pages[0].bytes, (_, offset) => {
    let variety = 0;
    for (const { bytes } of pages) {
      if (lastSeenIn[bytes[offset]] !== offset) variety++;
      lastSeenIn[bytes[offset]] = offset;
    }
    return Math.min(variety, 255);
  });
}

function parityOffsets({ code }: Layout, { parity }: Codeword): number[] {
  return offsetsIn(sliceStream(parity, 0, code ? parityBits(code) : 0));
}

export interface ParityColumns {
  /** False if a constant column lies among the parity of a codeword whose data varies, or of every codeword. */
  couldHoldParity(layout: Layout): boolean;
  /** How many columns vary but have no role, or hold user data but do not vary. */
  misfit(layout: Layout): number;
}

export function parityColumns(pages: readonly SamplePage[]): ParityColumns {
  const variety = varieties(pages);
  const holdsVariedData = ({ message }: Codeword) =>
    offsetsIn(storedRanges(message)).some((offset) => variety[offset] >= SURELY_WRITTEN);
  return {
    couldHoldParity(layout) {
      if (pages.length < LEAST_PAGES || layout.code?.kind === 'hamming') return true;
      const stuck = layout.codewords.filter((codeword) =>
        parityOffsets(layout, codeword).some((offset) => variety[offset] === 1),
      );
      return stuck.length < layout.codewords.length && !stuck.some(holdsVariedData);
    },

    misfit({ codewords, user, spare }) {
      const roles = [
        ...codewords.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]),
        ...spare,
      ];
      const unexplained = offsetsIn(subtract([byteRange(0, variety.length)], roles));
      const noise = unexplained.filter((offset) => variety[offset] > NEARLY_CONSTANT).length;
      return noise + offsetsIn(user).filter((offset) => variety[offset] <= NEARLY_CONSTANT).length;
    },
  };
}
