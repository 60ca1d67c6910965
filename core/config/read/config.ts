import type { BlockOverrides, Config, DumpForm, Layout, Partition } from '../../layout/model';
import { LIMITS } from '../../limits';
import { quoted, type Finding } from '../diagnostics';
import { FORMAT_VERSION } from '../keys';
import { checkCodeKeys, LayoutReader } from './layout';
import type { KeyFileReader } from './scrambler';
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

const END_OF_DUMP = -1;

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

function readForm(top: Table): DumpForm | undefined {
  const form = Object.entries({
    skip: top.optional('dump_skip')?.integer(),
    trailer: top.optional('dump_trailer')?.integer(),
    swap: top.optional('dump_swap')?.choice([16, 32] as const),
  }).filter(([, value]) => value !== undefined);
  return form.length > 0 ? Object.fromEntries(form) : undefined;
}

function readBlockOverrides(top: Table): BlockOverrides | undefined {
  const bad = top.optional('bad_blocks')?.integers();
  const good = top.optional('good_blocks')?.integers();
  return bad || good ? { bad: bad ?? [], good: good ?? [] } : undefined;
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
  top.expect('top');

  const reader = new LayoutReader(tables, readKeyFile);
  const layouts = new Map<Table, Layout>();
  const useLayout = (value: Value) => {
    const table = tables.resolve(value);
    layouts.set(table, reader.read(table));
    return reader.read(table).name;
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
    table.expect('partition');
    partitions.set(table, {
      name: table.optional('partition_name')?.text() ?? listedName,
      startBlock: table.required('startblock', '0').integer(),
      endBlock: table.required('endblock', '-1').integer(END_OF_DUMP),
      layout: useLayout(table.required('layout', '"whole_chip_layout"')),
    });
  }
  const used = new Set([...partitions.values()].map(({ layout }) => layout));
  for (const [table, layout] of layouts) if (used.has(layout.name)) checkCodeKeys(table, layout);
  noteUnusedTables(tables);

  const form = readForm(top);
  const blockOverrides = readBlockOverrides(top);
  const byName = (parts: Map<Table, { name: string }>) =>
    new Map([...parts].map(([table, { name }]) => [name, table]));
  return {
    config: {
      layouts: [...layouts.values()],
      partitions: [...partitions.values()],
      ...(form && { form }),
      ...(blockOverrides && { blockOverrides }),
    },
    tables,
    layoutTables: byName(layouts),
    partitionTables: byName(partitions),
  };
}
