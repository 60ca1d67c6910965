import {
  choice,
  integer,
  list,
  record,
  text,
  type Field,
  type Holding,
  type RecordShape,
  type ValueOf,
} from '../../description';
import { STORED_SETTINGS, type DumpForm } from '../../input';
import { LAYOUT } from './layout';

const LAST_BLOCK = 2 ** 32;

export const PARTITION = record(
  { name: 'partition', terse: true },
  {
    name: {
      key: 'partition_name',
      type: text(),
      derived: true,
      harmless: true,
      about: "Its name, where that cannot be the table's.",
    },
    startBlock: {
      key: 'startblock',
      type: integer('start block', 0, LAST_BLOCK),
      example: '0',
      about: 'The first block, in the geometry of its own layout.',
    },
    endBlock: {
      key: 'endblock',
      type: integer('end block', -1, LAST_BLOCK),
      example: '-1',
      about: 'The last block, which is included. -1 is the end of the dump.',
    },
    layout: { type: text(), about: "The name of one of the config's layouts." },
  },
);

/** Each input step describes its own settings. */
function fieldOf(setting: (typeof STORED_SETTINGS)[number]): [string, Field] {
  const { key, configKey, label, help } = setting;
  const type =
    setting.type === 'choice'
      ? choice(...setting.choices.map(({ value }) => value))
      : integer(label.toLowerCase());
  return [key, { key: configKey, type, optional: true, about: `${help[0].toUpperCase()}${help.slice(1)}.` }];
}

export const FORM: RecordShape & Holding<DumpForm> = {
  kind: 'record',
  name: 'form',
  flat: true,
  fields: Object.fromEntries(STORED_SETTINGS.map(fieldOf)),
};

const BLOCKS = { type: list(integer('block'), { perRow: 10 }), default: [] };

const BLOCK_OVERRIDES = record(
  { name: 'blockOverrides', flat: true },
  {
    bad: { key: 'bad_blocks', ...BLOCKS, about: 'Blocks that are bad whatever their markers say.' },
    good: { key: 'good_blocks', ...BLOCKS, about: 'Blocks that are good whatever their markers say.' },
  },
);

export const CONFIG = record(
  { name: 'top', terse: true },
  {
    layouts: { type: list(LAYOUT), about: 'The ways in which pages are laid out.' },
    partitions: { type: list(PARTITION), about: 'They may overlap, and need not cover the dump.' },
    form: { type: FORM, optional: true, about: "How the file differs from the chip's bytes." },
    blockOverrides: { type: BLOCK_OVERRIDES, optional: true, about: 'Blocks that the user has judged.' },
  },
);

export type Partition = ValueOf<typeof PARTITION>;
export type BlockOverrides = ValueOf<typeof BLOCK_OVERRIDES>;
export type Config = ValueOf<typeof CONFIG>;
