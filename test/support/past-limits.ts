import { LIMITS } from '../../core/limits';

const edit = (from, to) => (text: string) => text.replace(from, to);
const times = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join(', ');

/** Each limit, a change to the text of a BCH-8 config that passes it, and what the refusal must quote. */
export const CONFIGS_PAST_LIMITS = [
  ['page size', edit(/^pagesize = .*/m, 'pagesize = 4000000000'), LIMITS.rawPageSize],
  ['pages per block', edit(/^pages_per_block = .*/m, 'pages_per_block = 1000000000'), LIMITS.pagesPerBlock],
  ['t', edit(/^t = .*/m, 't = 1000000'), LIMITS.bchStrength],
  [
    'codewords',
    edit(
      /^(ecc_protected_data|ecc) = .*/gm,
      `$1 = [${times(30_000, (i) => `[[${i % 2000}, ${(i % 2000) + 1}]]`)}]`,
    ),
    LIMITS.codewordsPerPage,
  ],
  [
    'ranges',
    edit(/^user_data = .*/m, `user_data = [[${times(60_000, () => '[0, 1]')}]]`),
    LIMITS.rangesPerLayout,
  ],
  [
    'partitions',
    edit(/^partitions = .*/m, `partitions = [${times(60_000, (i) => `"p${i}"`)}]`),
    LIMITS.partitions,
  ],
  ['config size', (text) => text + '# padding\n'.repeat(200_000), `1 MiB|${LIMITS.configBytes}`],
  ['nesting', (text) => `${text}\ndeep = ${'['.repeat(100_000)}`, `nested|${LIMITS.configNesting}`],
] as const;
