import { CONFIG, PARTITION, type Config, type Layout } from '../../layout/model';
import { entries, printSection, sameEntries, TableNames, type Section } from './document';
import { layoutEntries } from './layout';
import { RecordWriter } from './records';
import { list, text } from './values';

/** Names that an opened file gives to tables which the model does not name. */
export interface FileNames {
  /** Those that new tables must keep clear of. */
  readonly reserved: readonly string[];
  nameFor(section: Section, layout: Layout, key: string): string | undefined;
}

function topSection(config: Config, partitionTables: string[], layoutTables: Map<string, string>): Section {
  const used = [...new Set(config.partitions.map(({ layout }) => layout))];
  const partitionsImplyLayouts = config.layouts.every(({ name }, index) => name === used[index]);
  const tables = entries({
    partitions: list(partitionTables.map(text), 4),
    layouts: !partitionsImplyLayouts && list([...layoutTables.values()].map(text), 4),
  });
  return { kind: 'top', table: '', entries: [...tables, ...new RecordWriter().entries(CONFIG, config)] };
}

export function sectionsOf(config: Config, fileNames?: FileNames): Section[] {
  const names = new TableNames();
  const partitionTables = config.partitions.map(({ name }) => names.claim(name));
  const layoutTables = new Map(config.layouts.map(({ name }) => [name, names.claim(name)]));

  const parts: Section[] = [];
  const addPart = (section: Section, layout: Layout, key: string) => {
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
    const addTable = (section: Section, key: string) => addPart(section, layout, key);
    return { kind: 'layout', table, entries: layoutEntries(layout, table, config.form, addTable) };
  });
  const partitions = config.partitions.map((partition, index): Section => {
    const table = partitionTables[index];
    const writer = new RecordWriter({
      'partition.name': (usual) => (partition.name === table ? [] : usual),
      'partition.layout': () =>
        entries({ layout: text(layoutTables.get(partition.layout) ?? partition.layout) }),
    });
    return { kind: 'partition', table, entries: writer.entries(PARTITION, partition) };
  });
  return [topSection(config, partitionTables, layoutTables), ...layouts, ...parts, ...partitions];
}

export function serializeConfig(config: Config): string {
  return sectionsOf(config).map(printSection).join('\n');
}
