/** Unknown chips as they come from the field: with real content, wear, odd codewords and a reader's faults. */
import { parityBits } from '../../../core/codes/codes';
import { primitivePolynomials } from '../../../core/codes/field';
import { withWordsSwapped } from '../../../core/detect/geometry/frame';
import { makeLayout, rawPageSize } from '../../../core/layout/layout';
import { byteRange, sliceStream, subtract } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { blocksOf, FILE_SYSTEMS } from './file-systems';
import { unknownChip } from './index';
import { chance, drawGeometry } from './layouts';

const bch = (random: Random, m: number, t: number) => ({
  kind: 'bch',
  t,
  poly: random.pick(primitivePolynomials(m)),
});

/** Codewords back to back, each `[data bytes, spare bytes, own code]`, stepping over `badColumns`. */
function inline(geometry, code, sizes, traits: string[], badColumns = []) {
  const cells = subtract([byteRange(0, rawPageSize(geometry))], badColumns);
  let at = 0;
  const take = (bytes: number) => sliceStream(cells, at, (at += 8 * bytes));
  const parts = sizes.map(([data, spare, own]) => {
    const message = take(data + spare);
    const parity = take(Math.ceil(parityBits(own ?? code) / 8));
    return {
      codeword: { message, parity, ...(own && { code: own }) },
      user: sliceStream(message, 0, 8 * data),
    };
  });
  const layout = makeLayout(geometry, {
    code,
    codewords: parts.map(({ codeword }) => codeword),
    user: parts.flatMap(({ user }) => user),
    spare: parts.flatMap(({ codeword, user }) => subtract(codeword.message, user)),
  });
  const name = `${code.kind}${code.t}`;
  return {
    layout,
    unused: [],
    traits: [`${geometry.pageSize}+${geometry.oobSize}`, name, code.poly.toString(16), ...traits],
  };
}

const sectorsOf = ({ pageSize }, step: number, spare = 0) => Array(pageSize / step).fill([step, spare]);
/** The strongest code over 1024 bytes that leaves so many of the OOB's bytes free. */
const strongest = (random: Random, { pageSize, oobSize }, free: number) =>
  bch(random, 14, Math.min(72, Math.floor((8 * Math.floor(((oobSize - free) * 1024) / pageSize)) / 14)));

/** Each gives the layout of the even blocks, and that of the odd ones if it differs. */
const ODD_LAYOUTS = {
  'service area'(random: Random, geometry) {
    const code = strongest(random, geometry, 32);
    const service = [0, random.pick([6, 10, 12]), { ...code, t: random.pick([4, 8]) }];
    return inline(geometry, code, [service, ...sectorsOf(geometry, 1024)], ['service area']);
  },
  uneven(random: Random, geometry) {
    const [more, count] = [random.pick([2, 4, 8, 16]), geometry.pageSize / 1024];
    const sizes = [...Array(count - 1).fill([1024 + more, 0]), [1024 - (count - 1) * more, 0]];
    return inline(geometry, strongest(random, geometry, 4), sizes, ['uneven']);
  },
  'packed symbols'(random: Random, geometry) {
    const code = {
      kind: 'rs',
      t: 4,
      poly: chance(random, 0.5) ? 0x211 : random.pick(primitivePolynomials(9)),
      firstRoot: random.pick([0, 1]),
      dataOrder: 'highest-first',
      slotOrder: 'highest-first',
      packing: random.pick(['little-endian', 'big-endian']),
      packedData: true,
    };
    return inline(geometry, code, sectorsOf(geometry, 512, random.pick([0, 0, 3, 4])), ['packed symbols']);
  },
  planes(random: Random, geometry) {
    const code = strongest(random, geometry, 8);
    const [even, odd] = [0, 1].map(() => {
      const columns = [0, 1].map((half) => 100 + (half * geometry.pageSize) / 2 + 2 * random.below(400));
      const bad = columns.map((column) => byteRange(column, column + 2));
      return inline(geometry, code, sectorsOf(geometry, 1024), ['planes'], bad);
    });
    return { ...even, oddLayout: odd.layout };
  },
};

/** In a hundred chips. */
const ODDITIES = Object.entries({
  '': 66,
  'service area': 4,
  uneven: 4,
  'packed symbols': 3,
  planes: 3,
  register: 7,
  'swapped by the reader': 4,
  'swapped under the ECC': 4,
  tail: 5,
}).flatMap(([name, count]) => Array(count).fill(name));

/** `fixed` overrides what would be drawn: `oddity`, `content`, `wear`, and whatever `unknownChip` takes. */
export function variedChip(seed: number, fixed = {}) {
  const random = new Random(Math.imul(seed, 0x85ebca6b));
  const { oddity, content, ...drawn } = {
    oddity: random.pick(ODDITIES),
    content: chance(random, 0.5) ? random.pick(FILE_SYSTEMS) : '',
    wear: chance(random, 0.3) ? (0.2 + 0.8 * random.fraction()) / 3 : 0,
    ...fixed,
  };
  let geometry = drawGeometry(random);
  while (oddity in ODD_LAYOUTS && geometry.pageSize < 2048) geometry = drawGeometry(random);
  const swap = random.pick([16, 32]);
  const isSwapped = oddity.startsWith('swapped');
  const chip = unknownChip(seed, {
    geometry,
    ...(content && { blocksOf: (sizes) => blocksOf(content, sizes), mix: content }),
    ...(oddity in ODD_LAYOUTS && { drawMain: ODD_LAYOUTS[oddity], scrambler: '' }),
    ...(oddity === 'planes' && { written: 12 * geometry.pagesPerBlock, boot: false }),
    ...(oddity === 'register' && { scrambler: 'register' }),
    ...(oddity === 'swapped under the ECC' && {
      stored: (user) => withWordsSwapped(user, swap),
      boot: false,
    }),
    ...((isSwapped || oddity === 'tail') && { header: 0 }),
    ...drawn,
  });

  let { raw } = chip;
  if (oddity === 'swapped by the reader') raw = withWordsSwapped(raw, swap);
  if (oddity === 'tail')
    raw = Buffer.concat([raw, random.bytes(1 + random.below(chip.layout.geometry.pageSize))]);
  const traits = [chip.traits, isSwapped && `${swap} bits ${oddity}`, oddity === 'tail' && oddity];
  return { ...chip, raw, traits: traits.filter(Boolean).join(', ') };
}
