import { parityBits } from '../../core/codes/codes';
import { makeLayout } from '../../core/layout/layout';
import { byteRange } from '../../core/layout/ranges';

/** Contiguous data, with the steps' parity packed at the end of the OOB. */
export function plainLayout(code, { pageSize = 2048, oobSize = 64, step = 512, ...fields } = {}) {
  const steps = pageSize / step;
  const parityBytes = Math.ceil(parityBits(code) / 8);
  const firstParity = pageSize + oobSize - steps * parityBytes;
  const codewords = Array.from({ length: steps }, (_, i) => ({
    message: [byteRange(i * step, (i + 1) * step)],
    parity: [byteRange(firstParity + i * parityBytes, firstParity + (i + 1) * parityBytes)],
  }));
  return makeLayout(
    { pageSize, oobSize, pagesPerBlock: 64 },
    { code, codewords, user: [byteRange(0, pageSize)], ...fields },
  );
}
