import type { Reading } from '../read/config';
import { sameEntries, type Section } from '../write/document';
import { sectionsOf, type FileNames } from '../write/serialize';

/** The sections that an opened file stands for, and the table names that an edit of it should keep. */
export function namesInFile({ config, tables, layoutTables }: Reading): {
  sections: Section[];
  names: FileNames;
} {
  const tableNamedBy: FileNames['nameFor'] = (_section, layout, key) => {
    const value = layoutTables.get(layout.name)?.optional(key);
    return typeof value?.raw === 'string' ? tables.resolve(value).name : undefined;
  };
  const sections = sectionsOf(config, { reserved: tables.names, nameFor: tableNamedBy });
  const inFile = sections.filter(({ table }) => tables.names.includes(table));
  const kept = new Set(inFile.map(({ table }) => table));

  const nameFor: FileNames['nameFor'] = (section, layout, key) => {
    const name = tableNamedBy(section, layout, key);
    const twins = inFile.filter(({ entries }) => sameEntries(entries, section.entries));
    const twin = twins.find(({ table }) => table === name) ?? twins.at(0);
    // A table called bch4 would mislead once its t is 8.
    const isOutdated = name !== section.table && /^(bch|rs|hamming)\d+$/i.test(name ?? '');
    return twin?.table ?? (isOutdated ? undefined : name);
  };
  return { sections, names: { reserved: tables.names.filter((name) => !kept.has(name)), nameFor } };
}
