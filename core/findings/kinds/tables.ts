/** Partition tables. */
import { countOf } from '../../figures';
import { kind } from '../kind';

/** These go with one table, and call it "it". */
const ABOUT_A_TABLE = { severity: 'note', code: 'table' } as const;
const saying = (sentence: string) => kind({ ...ABOUT_A_TABLE, say: () => sentence });

/** Recognised content, and the partition that it is at odds with. */
type Clash = { format: string; startBlock: number; endBlock: number; name: string };

export const TABLE_KINDS = {
  'no-table': kind({
    severity: 'fault',
    verdict: 'nothing-found',
    say: (_, { command }) =>
      `No partition table was found. Check with ${command('scan')} that the layout decodes the dump.`,
  }),
  'table-unaligned': kind<{ count: number; first: string; blockSize: number }>({
    ...ABOUT_A_TABLE,
    say: ({ count, first, blockSize }) =>
      `${count} partition(s), the first "${first}", do not lie on the bounds of ${blockSize}-byte blocks and are ` +
      'widened to them. The table may be for another chip, or the pages per block may be wrong.',
  }),
  'table-flash-disabled': saying('The device tree disables this flash.'),
  'table-other-block-size': kind<{ statedPages: number; configuredPages: number }>({
    ...ABOUT_A_TABLE,
    say: ({ statedPages, configuredPages }) =>
      `It states ${statedPages} pages per block, and the config ${configuredPages}.`,
  }),
  'table-damaged': saying('It fails its checksum, or lies in a bad block or an uncorrectable page.'),
  'table-superseded': saying('A newer copy replaces it.'),
  'table-other-device': saying('By its device name, it is for another flash chip than this one.'),
  'table-past-the-end': kind<{ neededBlocks: number; blockCount: number }>({
    ...ABOUT_A_TABLE,
    say: ({ neededBlocks, blockCount }) => `It needs ${neededBlocks} blocks, and the dump has ${blockCount}.`,
  }),
  'table-cuts-ubi': kind<{ startBlock: number; endBlock: number }>({
    ...ABOUT_A_TABLE,
    say: ({ startBlock, endBlock }) => `It cuts through the UBI area in blocks ${startBlock} to ${endBlock}.`,
  }),
  'table-cuts-content': kind<Clash>({
    ...ABOUT_A_TABLE,
    say: ({ format, startBlock, endBlock, name }) =>
      `A bound of "${name}" cuts through the ${format} in blocks ${startBlock} to ${endBlock}.`,
  }),
  'table-buries-content': kind<Clash>({
    ...ABOUT_A_TABLE,
    say: ({ format, startBlock, name }) =>
      `By it, the ${format} in block ${startBlock} would lie in "${name}".`,
  }),
  'table-content-early': kind<Clash & { by: number }>({
    ...ABOUT_A_TABLE,
    say: ({ format, startBlock, name, by }) =>
      `The ${format} in block ${startBlock} starts ${countOf(by, 'block')} earlier than "${name}".`,
  }),
  'table-not-default': saying("Its FIT's default configuration boots another tree."),
  'table-derived': saying(
    'No table on the chip states these partitions. Each runs from one piece of content to the next, and is named for it.',
  ),
  'table-conflicts': kind<{ name: string; startBlock: number; endBlock: number }>({
    ...ABOUT_A_TABLE,
    say: ({ name, startBlock, endBlock }) =>
      `It conflicts with the first table, which has no "${name}" in blocks ${startBlock} to ${endBlock}.`,
  }),
  'table-adds-layout': kind<{ layout: string; partitions: string[] }>({
    ...ABOUT_A_TABLE,
    say: ({ layout, partitions }) =>
      `The data in ${partitions.map((name) => `"${name}"`).join(', ')} decodes only in a boot variant of the ` +
      `layout, which is added as "${layout}".`,
  }),

  'derived-partitions': kind({
    code: 'table',
    severity: 'note',
    say: () => 'No usable partition table was found, so the partitions are derived from the content.',
  }),
  /** Like the next, its place is the table's. */
  'contradicted-table': kind<{ description: string; table: number }>({
    code: 'table',
    severity: 'warning',
    say: ({ description, table }, { block, option, command }) =>
      `The content contradicts the table in block ${block} (${description}), which may be stale or a boot loader's ` +
      `unused default. It is not taken, unless by ${option('pick', table)} of ${command('partitions')}.`,
  }),
  'shifted-content': kind<{ description: string; format: string; name: string; by: number }>({
    code: 'table',
    severity: 'fault',
    say: ({ description, format, name, by }, { block }) =>
      `The content lies earlier than the table in block ${block} (${description}) says: the ${format} of "${name}" ` +
      `by ${countOf(by, 'block')}. The reader may have left out bad blocks, and the dump does not show where. Read ` +
      'the chip again with its bad blocks, as "nanddump --bb=dumpbad" does.',
  }),

  /** On the table that was written into a config. */
  'table-note': kind<{ table: number; note: string }>({
    code: 'table',
    severity: 'warning',
    say: ({ table, note }) => `Table ${table}: ${note}`,
  }),
};
