import { popCount } from '../binary/bits';
import { codewordMask } from '../ecc/codeword-mask';
import { parityBits } from '../codes/codes';
import type { Code, Codeword, Layout } from '../layout/model';
import { sliceStream } from '../layout/ranges';

/** Some bits of a raw page, such as those of one codeword. */
export class Region {
  readonly bits: number;
  private readonly offsets: Int32Array;

  constructor(private readonly mask: Uint8Array) {
    this.offsets = Int32Array.from(mask.keys()).filter((offset) => mask[offset] !== 0);
    this.bits = mask.reduce((sum, byte) => sum + popCount(byte), 0);
  }

  /** In how many of these bits two pages differ. */
  distance(a: Uint8Array, b: Uint8Array): number {
    let count = 0;
    for (let i = 0; i < this.offsets.length; i++) {
      const at = this.offsets[i];
      if (a[at] !== b[at]) count += popCount((a[at] ^ b[at]) & this.mask[at]);
    }
    return count;
  }

  /** The addresses, 8·byte + bit, at which two pages differ. */
  differences(a: Uint8Array, b: Uint8Array): number[] {
    const addresses: number[] = [];
    for (let i = 0; i < this.offsets.length; i++) {
      const at = this.offsets[i];
      for (let bits = (a[at] ^ b[at]) & this.mask[at]; bits !== 0; bits &= bits - 1) {
        addresses.push(8 * at + 31 - Math.clz32(bits & -bits));
      }
    }
    return addresses;
  }

  /** How far these bits are from all 0 or all 1, which a reader gives when it loses contact. */
  distanceToUniform(page: Uint8Array): number {
    let ones = 0;
    for (const at of this.offsets) ones += popCount(page[at] & this.mask[at]);
    return Math.min(ones, this.bits - ones);
  }

  copy(from: Uint8Array, to: Uint8Array): void {
    for (let i = 0; i < this.offsets.length; i++) {
      const at = this.offsets[i];
      to[at] ^= (to[at] ^ from[at]) & this.mask[at];
    }
  }
}

/** A codeword without the padding among its parity, where a flip would make two good reads look different. */
export function protectedRegion(layout: Layout, codeword: Codeword, code: Code): Region {
  const bits = (from: number, count: number) =>
    sliceStream(codeword.parity, layout.parityShift + from, layout.parityShift + from + count);
  const parity =
    code.kind === 'hamming'
      ? code.bits.flatMap((bit, index) => (bit === '-' ? [] : bits(index, 1)))
      : bits(0, parityBits(code));
  return new Region(codewordMask(layout, { ...codeword, parity }));
}
