import { expect, test } from 'vitest';
import { withRegularStarts } from '../../../core/detect/blind/regular';
import { Encoder } from '../../../core/ecc/encoder';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';

const code = { kind: 'bch', t: 4, poly: 0x201b };
const GAP = 200;

test('a first codeword that was found on blank data takes the gap that its neighbours have', () => {
  const codewords = [0, 520, 1040, 1560].map((at) => ({
    message: [byteRange(at, at + GAP), byteRange(at + GAP + 1, at + 513)],
    parity: [{ start: 8 * (at + 513), end: 8 * (at + 513) + 52 }],
  }));
  const user = codewords.flatMap(({ message }) => message);
  const encoder = new Encoder(
    makeLayout({ pageSize: 2048, oobSize: 64, pagesPerBlock: 64 }, { code, codewords, user }),
  );
  const random = new Random(1);
  const pages = Array.from({ length: 16 }, (_, page) =>
    encoder.encode(random.bytes(2048).fill(0, 0, page % 2 ? GAP : 0), page),
  );
  const drafts = codewords.map((codeword) => ({ ...codeword, code }));
  const withoutGap = { ...drafts[0], message: [byteRange(0, 513)] };

  expect(withRegularStarts(drafts.with(0, withoutGap), pages)).toEqual(drafts);
});
