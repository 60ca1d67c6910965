import { rawPageSize } from '../layout/layout';
import type { Code, Codeword, Layout } from '../layout/model';
import { bitLength, isFill } from '../layout/ranges';
import { copyBits, reorderTable, xorInto } from '../binary/bits';
import { encoderOf, parityBits } from '../codes/codes';

/** A codeword's message as its code sees it. If it is not whole bytes, it starts with zero bits. */
function gatherMessage(layout: Layout, codeword: Codeword, page: Uint8Array, bytes: Uint8Array): Uint8Array {
  const leadingZeros = bytes.length * 8 - bitLength(codeword.message);
  const order = layout.messageOrder;
  let bit = leadingZeros;
  for (const part of codeword.message) {
    const from = isFill(part)
      ? { bytes: new Uint8Array(part.bytes).fill(part.fill), bit: 0, order }
      : { bytes: page, bit: part.start, order };
    copyBits(from, { bytes, bit, order: 'msb' }, bitLength([part]));
    bit += bitLength([part]);
  }
  if (layout.invertMessage) {
    for (let i = 0; i < bytes.length; i++) bytes[i] ^= i === 0 ? 0xff >> leadingZeros : 0xff;
  }
  return bytes;
}

/**
 * Computes what a codeword's parity ranges should hold, as one stream with the first bit of each byte on
 * top. Parity that the layout's shift pushes out of those ranges follows, with no mask over it.
 */
export function storedParityOf(
  layout: Layout,
  codeword: Codeword,
  code: Code,
): (page: Uint8Array) => Uint8Array {
  const paintedBits = bitLength(codeword.parity);
  const codeBits = parityBits(code);
  const streamBytes = Math.ceil(Math.max(paintedBits, layout.parityShift + codeBits) / 8);
  const message = new Uint8Array(Math.ceil(bitLength(codeword.message) / 8));
  const parityOf = encoderOf(code);

  const unmasked = (page: Uint8Array): Uint8Array => {
    const parity = parityOf(gatherMessage(layout, codeword, page, message));
    const bytes = new Uint8Array(streamBytes);
    const to = { bytes, bit: layout.parityShift, order: 'msb' } as const;
    copyBits({ bytes: parity, bit: 0, order: 'msb' }, to, codeBits);
    return bytes;
  };

  const wholeMask = (): Uint8Array => {
    const { parityMask } = layout;
    if (parityMask === 'erased') {
      return unmasked(new Uint8Array(rawPageSize(layout.geometry)).fill(0xff)).map((byte) => ~byte);
    }
    const given = parityMask === 'none' ? [] : parityMask;
    const table = reorderTable(layout.parityOrder, 'msb');
    const inversion = layout.invertParity ? 0xff : 0;
    return Uint8Array.from({ length: streamBytes }, (_, i) => table[given[i] ?? 0] ^ inversion);
  };

  const mask = new Uint8Array(streamBytes);
  copyBits({ bytes: wholeMask(), bit: 0, order: 'msb' }, { bytes: mask, bit: 0, order: 'msb' }, paintedBits);
  return (page) => {
    const stream = unmasked(page);
    xorInto(stream, mask);
    return stream;
  };
}
