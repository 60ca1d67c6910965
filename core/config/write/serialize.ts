import type { Config, Layout } from '../../layout/model';
import type { Key } from '../keys';
import { entries, printSection, sameEntries, TableNames, type Section } from './document';
import { layoutEntries } from './layout';
import { list, text } from './values';

/** Names that an opened file gives to tables which the model does not name. */
export interface FileNames {
  /** Those that new tables must keep clear of. */
  readonly reserved: readonly string[];
  nameFor(section: Section, layout: Layout, key: Key): string | undefined;
}

function topSection(config: Config, partitionTables: string[], layoutTables: Map<string, string>): Section {
  const { form, blockOverrides: { bad = [], good = [] } = {} } = config;
  const used = [...new Set(config.partitions.map(({ layout }) => layout))];
  const partitionsImplyLayouts = config.layouts.every(({ name }, index) => name === used[index]);
  return {
    kind: 'top',
    table: '',
    entries: entries({
      partitions: list(partitionTables.map(text), 4),
      layouts: !partitionsImplyLayouts && list([...layoutTables.values()].map(text), 4),
      dump_skip: form?.skip,
      dump_trailer: form?.trailer,
      dump_swap: form?.swap,
      bad_blocks: bad.length > 0 && list(bad.map(String), 10),
      good_blocks: good.length > 0 && list(good.map(String), 10),
    }),
  };
}

export function sectionsOf(config: Config, fileNames?: FileNames): Section[] {
  const names = new TableNames();
  const partitionTables = config.partitions.map(({ name }) => names.claim(name));
  const layoutTables = new Map(config.layouts.map(({ name }) => [name, names.claim(name)]));

  const parts: Section[] = [];
  const addPart = (section: Section, layout: Layout, key: Key) => {
    const wanted = fileNames?.nameFor(section, layout, key);
    const twin = parts.find(
      ({ table, entries }) => table === (wanted ?? table) && sameEntries(entries, section.entries),
    );
    if (twin) return twin.table;
    const table = wanted ? names.claim(wanted) : names.claim(section.table, fileNames?.reserved);
    parts.push({ ...section, table });
    return table;
  };

  const layouts = config.layouts.map((layout): Section => {
    const table = layoutTables.get(layout.name) ?? layout.name;
    const ownName = entries({ layout_name: table !== layout.name && text(layout.name) });
    const rest = layoutEntries(layout, config.form, (section, key) => addPart(section, layout, key));
    return { kind: 'layout', table, entries: [...ownName, ...rest] };
  });
  const partitions = config.partitions.map(({ name, startBlock, endBlock, layout }, index): Section => ({
    kind: 'partition',
    table: partitionTables[index],
    entries: entries({
      partition_name: partitionTables[index] !== name && text(name),
      startblock: startBlock,
      endblock: endBlock,
      layout: text(layoutTables.get(layout) ?? layout),
    }),
  }));
  return [topSection(config, partitionTables, layoutTables), ...layouts, ...parts, ...partitions];
}

export function serializeConfig(config: Config): string {
  return sectionsOf(config).map(printSection).join('\n');
}
