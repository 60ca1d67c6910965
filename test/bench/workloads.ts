/** Generated dumps for the decoder's benchmark. */
import { bitMask } from '../../core/binary/bits';
import { parityBits, strength } from '../../core/codes/codes';
import { Encoder } from '../../core/ecc/encoder';
import { outputPageSize, rawPageSize } from '../../core/layout/layout';
import { bitLength, sliceStream } from '../../core/layout/ranges';
import { Random } from '../../core/random';

/** Flips in one codeword of fifty. */
export const light = (random) => Number(random.below(50) === 0);

/** Flips in every codeword: at least one, and 0.425·t on average, which is 3.4 for BCH-8. */
export function worn(random, t) {
  let flips = 1;
  for (let i = 1; i < t; i++) if (random.fraction() < (0.425 * t - 1) / (t - 1)) flips++;
  return flips;
}

function flipBits(random, layout, page, { message, parity }, count) {
  const ranges = [
    ...message,
    ...sliceStream(parity, 0, layout.code.kind === 'hamming' ? 0 : parityBits(layout.code)),
  ];
  const places = new Set();
  while (places.size < count) places.add(random.below(bitLength(ranges)));
  for (const place of places) {
    const [{ start }] = sliceStream(ranges, place, place + 1);
    page[start >> 3] ^= bitMask(start, layout.messageOrder);
  }
}

/** Written pages of random data, no two alike, and how many bits were flipped in them. */
export function wornPages(layout, bytes, flipsPerCodeword) {
  const random = new Random(1);
  const size = rawPageSize(layout.geometry);
  const raw = new Encoder(layout).encode(random.bytes(Math.floor(bytes / size) * outputPageSize(layout)), 0);
  let flips = 0;
  for (let at = 0; at < raw.length; at += size) {
    for (const codeword of layout.codewords) {
      const count = flipsPerCodeword(random, strength(layout.code));
      if (count > 0) flipBits(random, layout, raw.subarray(at, at + size), codeword, count);
      flips += count;
    }
  }
  return { raw, flips };
}
