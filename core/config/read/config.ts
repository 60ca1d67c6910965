import {
  CONFIG,
  LAYOUT,
  PARTITION,
  type Config,
  type Layout,
  type Partition,
  type TableKey,
} from '../../layout/model';
import { LIMITS } from '../../limits';
import { quoted, type Finding } from '../diagnostics';
import { FORMAT_VERSION } from '../keys';
import { checkCodeKeys, completeLayout } from './layout';
import { RecordReader } from './records';
import { completeTableKey, type KeyFileReader } from './scrambler';
import type { Values } from './syntax';
import type { Table } from './table';
import { Tables } from './tables';
import type { Value } from './value';

/** A config, and the table that each of its parts came from, by name. */
export interface Reading {
  readonly config: Config;
  readonly tables: Tables;
  readonly layoutTables: ReadonlyMap<string, Table>;
  readonly partitionTables: ReadonlyMap<string, Table>;
}

function checkVersion(top: Table): void {
  const version = top.optional('format_version');
  if (version && version.integer(1) > FORMAT_VERSION) {
    version.refuse(
      `is ${version.raw}, but this nandscope reads version ${FORMAT_VERSION}. Update nandscope.`,
    );
  }
}

function readNames(value: Value | undefined): Value[] {
  const names = value?.list('a list of table names such as ["whole_chip"]') ?? [];
  if (names.length > LIMITS.partitions) {
    value?.refuse(`lists ${names.length} tables. The limit is ${LIMITS.partitions}.`);
  }
  return names;
}

function noteUnusedTables(tables: Tables): void {
  for (const { raw, path, label } of tables.unused()) {
    const reason = Object.hasOwn(raw as Values, 'startblock')
      ? `To read it as a partition, add ${quoted(label)} to partitions.`
      : 'Nothing in use names it.';
    tables.top.report('note', path, `The table ${quoted(label)} is ignored. ${reason}`);
  }
}

/** Throws a Refusal at the first value that cannot be read, and adds lesser matters to `findings`. */
export function readConfig(values: Values, findings: Finding[], readKeyFile?: KeyFileReader): Reading {
  const tables = new Tables(values, findings);
  const { top } = tables;
  checkVersion(top);
  const reader: RecordReader = new RecordReader(tables, {
    layout: (table, given: Layout) => completeLayout(reader, table, given),
    xor: (table, given: Partial<TableKey>) => completeTableKey(table, given, readKeyFile),
  });
  const settings: Omit<Config, 'layouts' | 'partitions'> = reader.table(CONFIG, top);

  const layouts = new Map<Table, Layout>();
  const useLayout = (value: Value) => {
    const table = tables.resolve(value);
    const layout = reader.table(LAYOUT, table);
    layouts.set(table, layout);
    return layout.name;
  };
  const listed = top.optional('layouts');
  // nandtool ignores a key of this name, whatever it holds.
  if (Array.isArray(listed?.raw)) readNames(listed).forEach(useLayout);

  const partitions = new Map<Table, Partition>();
  for (const listing of readNames(top.required('partitions', '["whole_chip"]'))) {
    const listedName = listing.text();
    const table = tables.resolve(listing);
    if (partitions.has(table)) {
      top.report('warning', listing.path, `partitions lists ${quoted(listedName)} twice. It is read once.`);
      continue;
    }
    const given: Omit<Partition, 'name' | 'layout'> = reader.table(PARTITION, table);
    partitions.set(table, {
      name: listedName,
      ...given,
      layout: useLayout(table.required('layout', '"whole_chip_layout"')),
    });
  }
  const used = new Set([...partitions.values()].map(({ layout }) => layout));
  for (const [table, layout] of layouts) if (used.has(layout.name)) checkCodeKeys(table, layout);
  noteUnusedTables(tables);

  const byName = (parts: Map<Table, { name: string }>) =>
    new Map([...parts].map(([table, { name }]) => [name, table]));
  return {
    config: { layouts: [...layouts.values()], partitions: [...partitions.values()], ...settings },
    tables,
    layoutTables: byName(layouts),
    partitionTables: byName(partitions),
  };
}
