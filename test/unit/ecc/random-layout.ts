import { maxMessageBits, parityBits, strength } from '../../../core/codes/codes';
import { primitivePolynomials } from '../../../core/codes/field';
import { hammingChecks } from '../../../core/codes/hamming';
import { makeLayout } from '../../../core/layout/layout';
import { bitLength, sliceStream, storedRanges } from '../../../core/layout/ranges';
import { cellsOf, flip } from './plain-decoder';

const ORDERS = ['msb', 'lsb', 'nibble'];
const DIRECTIONS = ['highest-first', 'lowest-first'];

function shuffled(random, items) {
  return items
    .map((item) => ({ item, rank: random.uint32() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

export function randomCode(random, kind) {
  if (kind === 'hamming') {
    const step = random.pick([4, 32, 128, 256]);
    return {
      kind,
      step,
      bits: shuffled(random, [...hammingChecks(step), ...Array(random.below(4)).fill('-')]),
    };
  }
  if (kind === 'rs') {
    return {
      kind,
      t: random.pick([1, 2, 3, 4, 4, 4, 6, 9, 16]),
      poly: random.pick(primitivePolynomials(random.pick([8, 9, 10, 10, 12]))),
      firstRoot: random.pick([0, 1, 1, 120]),
      dataOrder: random.pick(DIRECTIONS),
      slotOrder: random.pick(DIRECTIONS),
      packing: random.pick(['little-endian', 'big-endian']),
      ...(random.below(3) === 0 && { packedData: true }),
    };
  }
  for (;;) {
    const poly = random.pick(primitivePolynomials(5 + random.below(12)));
    const code = { kind, poly, t: 1 + random.below(random.pick([4, 4, 10, 10, 30])) };
    if (maxMessageBits(code) >= 16) return code;
  }
}

/** A few codewords, cut in pieces that lie anywhere in the page, with every option of the model drawn. */
export function randomLayout(random, code, messageBytes = 150) {
  const inBits = random.below(2) === 0;
  const messageOrder = random.pick(ORDERS);
  const parityShift = random.pick([0, 0, 4]);
  const roundUp = (bits) => (inBits ? bits : 8 * Math.ceil(bits / 8));
  const cut = (bits) => {
    const first = Math.min(bits, roundUp(random.below(bits)));
    return random.below(2) ? [{ bits }] : [{ bits: first }, { bits: bits - first }];
  };

  const codewords = Array.from({ length: 1 + random.below(3) }, () => {
    const room = Math.min(8 * messageBytes, maxMessageBits(code));
    const fills = room >= 32 && random.below(4) === 0 ? [{ fill: random.below(256), bytes: 2 }] : [];
    const drawn = 8 + random.below(room - bitLength(fills) - 7);
    const message = cut(inBits && code.kind === 'bch' ? drawn : drawn & ~7);
    message.splice(random.below(3), 0, ...fills);
    return { message, parity: cut(roundUp(parityBits(code) + parityShift)) };
  });

  let end = 0;
  const pieces = codewords
    .flatMap(({ message, parity }) => [...message, ...parity])
    .filter((part) => 'bits' in part);
  for (const piece of shuffled(random, pieces)) {
    piece.start = end + roundUp(random.pick([0, 0, 11]));
    piece.end = end = piece.start + piece.bits;
    delete piece.bits;
  }
  const stored = codewords.flatMap(({ message }) => storedRanges(message));
  return makeLayout(
    { pageSize: Math.ceil(end / 8), oobSize: random.below(3), pagesPerBlock: 4 },
    {
      code,
      codewords,
      messageOrder,
      // Where message and parity share a byte, both must number its bits alike.
      parityOrder: inBits ? messageOrder : random.pick(ORDERS),
      invertMessage: random.below(3) === 0,
      invertParity: random.below(3) === 0,
      parityShift,
      parityMask: random.pick(['none', 'erased', [...random.bytes(5)]]),
      // Short codewords can be valid with hardly a zero in them.
      erasedThreshold: Math.min(...codewords.map(({ message }) => bitLength(message))) < 200 ? 0 : undefined,
      user: sliceStream(stored, 0, bitLength(stored) & ~7),
    },
  );
}

/** Flips `count(t)` different stored bits of each codeword, and returns how many that was. */
export function damage(random, layout, page, count) {
  return layout.codewords.map((codeword) => {
    const code = codeword.code ?? layout.code;
    const parity = cellsOf(codeword.parity, layout.parityOrder).slice(
      layout.parityShift,
      layout.parityShift + parityBits(code),
    );
    const cells = [...cellsOf(storedRanges(codeword.message), layout.messageOrder), ...parity];
    const chosen = shuffled(random, cells).slice(0, count(strength(code)));
    chosen.forEach((cell) => flip(page, cell));
    return chosen.length;
  });
}
