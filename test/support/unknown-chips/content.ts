/** What flash holds: compressed files, text, code, tables and padding, in runs that ignore page bounds. */
import { crc32 } from '../../../core/binary/crc';
import type { Random } from '../../../core/random';
import { chance } from './layouts';

const WORDS =
  'the of root kernel mount device error config value system network=1 /usr/lib/ if then return 0x1f40 # {\n };\n'.split(
    ' ',
  );

/** The header of a uImage that holds nothing. */
function emptyImage(): Buffer {
  const header = Buffer.alloc(64);
  header.writeUInt32BE(0x27051956);
  header.writeUInt32BE(crc32(header), 4);
  return header;
}
const OPENINGS = [Buffer.from('hsqs'), Buffer.from('hsqs'), emptyImage()];

const KINDS = {
  compressed: (random: Random, length: number) => random.bytes(length),
  zeros: (_: Random, length: number) => new Uint8Array(length),
  padding: (_: Random, length: number) => new Uint8Array(length).fill(0xff),
  text(random: Random, length: number) {
    let text = '';
    while (text.length < length) text += `${random.pick(WORDS)} `;
    return Buffer.from(text.slice(0, length), 'latin1');
  },
  code: (random: Random, length: number) =>
    random.bytes(length).map((byte, i) => [byte, byte & 0x33, byte & 0x9f, 0xe1 + (byte & 4)][i & 3]),
  table: (random: Random, length: number) =>
    random.bytes(length).map((byte, i) => (i % 16 < 3 ? byte : i % 16 === 8 ? i >> 4 : 0)),
};

const MIXES = {
  firmware: [
    'compressed',
    'compressed',
    'compressed',
    'code',
    'code',
    'text',
    'text',
    'table',
    'zeros',
    'padding',
  ],
  archive: [...Array(8).fill('compressed'), 'text', 'zeros'],
  documents: ['text', 'text', 'text', 'table', 'compressed', 'padding'],
  encrypted: ['compressed'],
  sparse: ['zeros', 'zeros', 'zeros', 'compressed', 'text', 'code'],
};

export function drawContent(random: Random, mix: string, pages: number, pageSize: number): Uint8Array {
  const data = new Uint8Array(pages * pageSize);
  for (let at = 0; at < data.length;) {
    const length = Math.min(data.length - at, 64 + random.below(2 * pageSize));
    data.set(KINDS[random.pick(MIXES[mix])](random, length), at);
    at += length;
  }
  if (chance(random, 0.5)) data.set(random.pick(OPENINGS));
  return data;
}

/** Ways to use spare bytes. Each gives those of one page. */
export const SPARE_USES = {
  erased: (_: Random, length: number) => new Uint8Array(length).fill(0xff),
  zeroed: (_: Random, length: number) => new Uint8Array(length),
  random: (random: Random, length: number) => random.bytes(length),
  counter: (_: Random, length: number, page: number) =>
    Uint8Array.from({ length }, (_, i) => (page + (i >> 2)) >> (8 * (i & 3))),
  seldom: (random: Random, length: number, page: number) =>
    page % 8 === 0 ? random.bytes(length) : new Uint8Array(length).fill(0xff),
};
