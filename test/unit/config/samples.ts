import { byteRange } from '../../../core/layout/ranges';
import { makeLayout } from '../../../core/layout/layout';
import { parseConfig } from '../../../core/config';

/** A config as a nandtool user writes it. Tests name its lines, so add to its end. */
export const CONFIG = `# a head unit
partitions = ["boot", "data"]

[bch4]
t = 4
poly = 8219  # x^13 + x^4 + x^3 + x + 1

# two codewords
[main]
pagesize = 0x400
oobsize = 32
pages_per_block = 64  # from the data sheet
ecc_protected_data = [
  [[0, 512]],
  [[512, 1024]],
]
user_data = [[[0, 0x400]]]
# parity follows the marker
ecc = [
  [[1026, 1033]],
  [[1040, 1047]],
]
ecc_algorithm = "bch4"

[boot]
startblock = 0
endblock = 3  # the boot ROM reads four
layout = "main"

# the file system
[data]
startblock = 4
endblock = -1
layout = "main"
`;

export const LAYOUT = makeLayout(
  { pageSize: 1024, oobSize: 32, pagesPerBlock: 64 },
  {
    name: 'main',
    code: { kind: 'bch', t: 4, poly: 0x201b },
    codewords: [
      { message: [byteRange(0, 512)], parity: [byteRange(1026, 1033)] },
      { message: [byteRange(512, 1024)], parity: [byteRange(1040, 1047)] },
    ],
    user: [byteRange(0, 1024)],
  },
);

export function edited(from, to) {
  if (!CONFIG.includes(from)) throw new Error(`The sample has no ${from}`);
  return CONFIG.replace(from, () => to);
}

/** The sample with more lines in its layout, from line 24 on. */
export const withLayoutLines = (lines) =>
  edited('ecc_algorithm = "bch4"\n', `ecc_algorithm = "bch4"\n${lines}\n`);

export function withLayout(fields) {
  return { ...parseConfig(CONFIG).config, layouts: [{ ...LAYOUT, ...fields }] };
}
