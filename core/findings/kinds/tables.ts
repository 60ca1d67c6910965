/** Partition tables. */
import { kind } from '../kind';

/** These go with one table, and call it "it". */
const ABOUT_A_TABLE = { severity: 'note', code: 'table' } as const;
const saying = (sentence: string) => kind({ ...ABOUT_A_TABLE, say: () => sentence });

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

  /** On the table that was written into a config. */
  'table-note': kind<{ table: number; note: string }>({
    code: 'table',
    severity: 'warning',
    say: ({ table, note }) => `Table ${table}: ${note}`,
  }),
};
