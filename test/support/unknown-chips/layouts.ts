/** Draws page layouts from the whole space that the blind search covers, with no regard for real controllers. */
import { maxMessageBits, parityBits } from '../../../core/codes/codes';
import { primitivePolynomials } from '../../../core/codes/field';
import { hammingChecks } from '../../../core/codes/hamming';
import { makeLayout } from '../../../core/layout/layout';
import { bitLength, byteRange, joinAdjacent, sliceStream, subtract } from '../../../core/layout/ranges';
import type { Random } from '../../../core/random';

// prettier-ignore
const PAGES = [
  [512, 16], [2048, 64], [2048, 64], [2048, 112], [2048, 128], [2048, 120], [4096, 128], [4096, 218], [4096, 224],
  [4096, 256], [4096, 320], [8192, 436], [8192, 448], [8192, 640], [8192, 744], [8192, 1024], [8192, 1800],
  [16384, 1216], [16384, 1664], [16384, 2208],
];

/**
 * Where each codeword's data (d), spare (s) and parity (p) lie. A chip's traits join the groups by bars. With two
 * codewords, `dsp` is d0 s0 p0 d1 s1 p1, and `d|s|p` is d0 d1 s0 s1 p0 p1.
 */
// prettier-ignore
const ARRANGEMENTS = [
  { inline: 'd', oob: ['sp'] }, { inline: 'd', oob: ['sp'] }, { inline: 'd', oob: ['s', 'p'] },
  { inline: 'd', oob: ['s', 'p'] }, { inline: 'd', oob: ['p', 's'] }, { inline: 'd', oob: ['ps'] },
  { inline: 'dsp', oob: [] }, { inline: 'dsp', oob: [] }, { inline: 'dsp', oob: [] }, { inline: 'sdp', oob: [] },
  { inline: 'dps', oob: [] }, { inline: 'dp', oob: ['s'] }, { inline: 'ds', oob: ['p'] },
];

export const chance = (random: Random, share: number) => random.fraction() < share;

export function drawGeometry(random: Random) {
  const [pageSize, oobSize] = random.pick(PAGES);
  return { pageSize, oobSize, pagesPerBlock: random.pick([32, 64, 64, 64, 128]) };
}

function drawCode(random: Random, kind: string, step: number, room: number) {
  if (kind === 'hamming') {
    const bits = [...hammingChecks(step), ...Array(24).fill('-')].slice(0, 24);
    return {
      kind,
      step,
      bits: bits
        .map((bit) => [random.uint32(), bit])
        .sort((a, b) => a[0] - b[0])
        .map(([, bit]) => bit),
    };
  }
  if (kind === 'rs') {
    const ends = ['highest-first', 'lowest-first'];
    const poly = chance(random, 0.7) ? 0x409 : random.pick(primitivePolynomials(10));
    const packing = random.pick(['little-endian', 'big-endian']);
    return {
      kind,
      t: random.pick([4, 4, 4, 2, 6, 8]),
      poly,
      firstRoot: random.pick([1, 1, 0]),
      dataOrder: random.pick(ends),
      slotOrder: random.pick(ends),
      packing,
    };
  }
  const m = random.pick([13, 13, 14, 14, 15].filter((degree) => 2 ** degree > 8 * step));
  const most = Math.max(1, Math.min(120, Math.floor((8 * room) / m)));
  return {
    kind,
    t: chance(random, 0.4) ? most : 1 + random.below(most),
    poly: random.pick(primitivePolynomials(m)),
  };
}

function drawMasking(random: Random, code) {
  const constant = { parityMask: [...random.bytes(Math.ceil(parityBits(code) / 8))] };
  const inversions = [
    { invertMessage: true },
    { invertParity: true },
    { invertMessage: true, invertParity: true },
  ];
  return random.pick([
    {},
    {},
    { parityMask: 'erased' },
    constant,
    { ...constant, invertMessage: true },
    ...inversions,
  ]);
}

/** One attempt, which need not fit the page. */
function attempt(random: Random, geometry, kind: string) {
  const { pageSize, oobSize } = geometry;
  const step = random.pick({ bch: [512, 512, 1024, 1024, 2048], rs: [512], hamming: [128, 256, 512] }[kind]);
  const count = pageSize / step;
  if (count < 1 || count > 64) return undefined;
  const { inline, oob } = random.pick(ARRANGEMENTS);
  const spareBytes =
    kind === 'hamming' || chance(random, 0.35) ? 0 : random.pick([1, 2, 2, 3, 4, 4, 6, 8, 8, 12, 16]);
  const odd =
    kind === 'hamming' || count === 1 ? '' : random.pick(['', '', '', '', 'first', 'last', 'stream']);
  const oddBytes = random.pick([2, 4, 10, 16]);
  const gap = inline === 'd' ? '' : random.pick(['', '', 'each', 'once']);
  const gapBytes = random.pick([1, 1, 2]);
  const padding = chance(random, 0.3) ? 1 + random.below(3) : 0;
  const room = Math.floor((oobSize - 2) / count) - spareBytes - padding - (gap === 'each' ? gapBytes : 0);
  const code = drawCode(random, kind, step, room);
  const bits = parityBits(code);
  const alignment = kind !== 'bch' ? 'left' : random.pick(['left', 'left', 'right', 'packed']);
  const isPacked =
    alignment === 'packed' && gap === '' && ![inline, ...oob].includes('dps') && !oob.includes('ps');

  const parts = Array.from({ length: count }, () => ({ d: [], s: [], p: [] }));
  const gaps = [];
  const gapOffset = 8 * (40 + random.below(step - 80));
  let at = 0;
  const place = (index: number, part: string) => {
    const isOdd = (odd === 'first' && index === 0) || (odd === 'last' && index === count - 1);
    const length = { d: 8 * step, s: 8 * (spareBytes + (isOdd ? oddBytes : 0)), p: bits }[part];
    if (part === 'p' && alignment === 'right') at += -bits & 7;
    const gapAt = gap === 'each' && part === 'd' ? at + gapOffset : gap === 'once' ? 8 * pageSize : -1;
    const holes = gapAt >= at && gapAt < at + length ? [{ start: gapAt, end: gapAt + 8 * gapBytes }] : [];
    gaps.push(...holes);
    parts[index][part] = subtract([{ start: at, end: at + length + bitLength(holes) }], holes);
    at += length + bitLength(holes);
    if (part === 'p' && !isPacked) at = 8 * (Math.ceil(at / 8) + padding);
  };
  for (const [group, order] of [inline, ...oob].entries()) {
    if (group > 0) at = 8 * (Math.ceil(at / 8) + random.pick([0, 2, 2, random.below(1 + (oobSize >> 3))]));
    for (let index = 0; index < count; index++) for (const part of order) place(index, part);
  }
  if (at > 8 * (pageSize + oobSize)) return undefined;

  const spareFirst = inline === 'sdp' || (inline === 'd' && chance(random, 0.2));
  const codewords = parts.map(({ d, s, p }) => ({
    message: joinAdjacent(spareFirst ? [...s, ...d] : [...d, ...s]),
    parity: p,
  }));
  if (codewords.some(({ message }) => bitLength(message) > maxMessageBits(code))) return undefined;
  const messages = codewords.flatMap(({ message }) => message);
  const isStream = odd === 'stream' && inline === 'dsp';
  const user = isStream ? sliceStream(messages, 0, 8 * pageSize) : parts.flatMap(({ d }) => d);
  const order = kind === 'bch' ? random.pick(['msb', 'lsb', 'nibble']) : 'msb';
  const fields = { code, codewords, messageOrder: order, parityOrder: order, ...drawMasking(random, code) };
  const layout = makeLayout(geometry, {
    ...fields,
    user: joinAdjacent(user),
    spare: subtract(messages, user),
  });
  const unused = subtract([byteRange(pageSize + 2, pageSize + oobSize)], [{ start: 0, end: (at + 7) & ~7 }]);
  const traits = [
    `${pageSize}+${oobSize}`,
    `${kind}${code.t ?? ''}/${step}`,
    code.poly?.toString(16),
    order,
    [inline, ...oob].join('|'),
    `spare ${spareBytes}`,
    spareFirst && 'spare first',
    odd && `odd ${odd}`,
    gap && `gap ${gap}`,
    isPacked ? 'packed' : alignment,
  ];
  return { layout, unused, traits: traits.filter(Boolean) };
}

/** A layout, its `unused` OOB bytes, and words on its `traits`. */
export function drawLayout(
  random: Random,
  geometry,
  kind = random.pick([...Array(12).fill('bch'), 'hamming', 'rs']),
) {
  for (;;) {
    const drawn = attempt(random, geometry, kind);
    if (drawn) return drawn;
  }
}
