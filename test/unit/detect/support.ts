import type { DetectRequest } from '../../../core/detect/result';
import { Encoder } from '../../../core/ecc/encoder';
import { makeLayout, outputLayout } from '../../../core/layout/layout';
import { bitLength, byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { memorySource } from '../../../core/source';
import { detectLayout } from '../../../presets/detect';
import { runStep } from '../../../presets/detect/steps';
import { drawContent } from '../../support/unknown-chips/content';

export const GEOMETRY = { pageSize: 2048, oobSize: 128, pagesPerBlock: 64 };
export const RAW = 2176;
/** Its polynomial is among the first that are tried, which keeps a test quick. */
export const BCH8 = { kind: 'bch', t: 8, poly: 0x201b };

/** A whole detection on this thread, with the presets off unless asked for. */
export function detect(raw: Uint8Array, request: DetectRequest = {}, onStep = (_name: string) => {}) {
  const source = memorySource(raw);
  const step = async (name, input) => (onStep(name), runStep(source, name, input));
  return detectLayout({ threads: 1, step, progress() {} }, { presets: false, ...request });
}

/** Four codewords, from the byte ranges that `rangesOf` gives for each. */
export function layoutWith(rangesOf: (i: number) => Record<string, number[][]>, fields = {}) {
  const parts = [0, 1, 2, 3].map(rangesOf);
  const ranges = (list: number[][] = []) => list.map(([start, length]) => byteRange(start, start + length));
  return makeLayout(GEOMETRY, {
    code: BCH8,
    codewords: parts.map(({ message, parity }) => ({ message: ranges(message), parity: ranges(parity) })),
    user: parts.flatMap(({ user, message }) => ranges(user ?? message.slice(0, 1))),
    spare: parts.flatMap(({ spare }) => ranges(spare)),
    ...fields,
  });
}

export const inOob = (i: number) => ({ message: [[512 * i, 512]], parity: [[2060 + 13 * i, 13]] });

/** Written pages and as many erased ones. A third of the written have a flip in each sector. */
export function chipOf(
  layout,
  {
    pages = 64,
    mix = 'firmware',
    spareOf = (random: Random, length: number, _page: number) => random.bytes(length),
  } = {},
) {
  const random = new Random(pages);
  const data = drawContent(random, mix, pages, 2048);
  const raw = new Uint8Array(2 * pages * RAW).fill(0xff);
  const encoder = new Encoder(outputLayout(layout, { withSpare: layout.spare.length > 0 }));
  for (let page = 0; page < pages; page++) {
    const spare = spareOf(random, bitLength(layout.spare) / 8, page);
    const user = data.subarray(page * 2048, (page + 1) * 2048);
    raw.set(encoder.encode(Buffer.concat([user, spare]), page), page * RAW);
    for (let sector = 0; page % 3 === 1 && sector < 4; sector++)
      raw[page * RAW + 512 * sector + 200 + random.below(200)] ^= 4;
  }
  return { raw, expected: Buffer.concat([data, Buffer.alloc(data.length, 0xff)]) };
}
