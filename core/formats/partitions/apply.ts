import { type Finding, finding } from '../../findings';
import type { Config, Layout } from '../../layout/model';
import { withUniqueNames } from '../model/names';
import type { TableEntry } from '../model/table';
import type { Chip } from './chip';
import { CONTENT_TABLE } from './derive';
import type { PartitionTable } from './types';

interface Stretch {
  readonly startBlock: number;
  endBlock: number;
  readonly layout: Layout;
}

/**
 * The chip's config with the table's partitions in place of its own. Each keeps the layout that its blocks had.
 * One that holds data in two layouts is split where they meet, into `name` and `name_2`.
 */
export function configWithTable(chip: Chip, table: Pick<PartitionTable, 'partitions' | 'kind'>): Config {
  const placed = table.partitions.flatMap((entry) => partitionsFor(chip, entry));
  const layouts = [...new Set([...chip.config.layouts, ...placed.map(({ layout }) => layout)])];
  // The content does not say how long the chip is, so a dump that ends inside a block lacks nothing of it.
  const isOpen = (endBlock: number) => table.kind === CONTENT_TABLE.kind && endBlock === chip.blockCount - 1;
  const partitions = placed.map(({ layout, ...partition }) => ({
    ...partition,
    endBlock: isOpen(partition.endBlock) ? -1 : partition.endBlock,
    layout: layout.name,
  }));
  // In the TOML, partitions and layouts share the top level with the list of partitions.
  const taken = ['partitions', ...layouts.map(({ name }) => name)];
  return { ...chip.config, layouts, partitions: withUniqueNames(partitions, taken) };
}

/** Says which partitions got a layout that the chip's config did not have. */
export function addedLayouts(chip: Chip, { layouts, partitions }: Config): Finding[] {
  return layouts.slice(chip.config.layouts.length).map(({ name }) =>
    finding('table-adds-layout', {
      layout: name,
      partitions: partitions.filter(({ layout }) => layout === name).map((partition) => partition.name),
    }),
  );
}

function partitionsFor(chip: Chip, entry: TableEntry): (Stretch & { name: string })[] {
  const stretches = stretchesOf(chip, entry);
  const inUse = stretches.length > 1 ? stretches.filter((stretch) => holdsData(chip, stretch)) : [];
  const changes = (inUse.length > 0 ? inUse : stretches.slice(-1)).filter(
    ({ layout }, index, all) => layout !== all[index - 1]?.layout,
  );
  return changes.map(({ startBlock, layout }, index) => ({
    name: entry.name,
    startBlock: index === 0 ? entry.startBlock : startBlock,
    endBlock: index + 1 < changes.length ? changes[index + 1].startBlock - 1 : entry.endBlock,
    layout,
  }));
}

function stretchesOf(chip: Chip, { startBlock, endBlock }: TableEntry): Stretch[] {
  const stretches: Stretch[] = [{ startBlock, endBlock: startBlock, layout: chip.layoutAt(startBlock) }];
  for (let block = startBlock + 1; block <= Math.min(endBlock, chip.blockCount - 1); block++) {
    const last = stretches[stretches.length - 1];
    const layout = chip.layoutAt(block);
    if (layout === last.layout) last.endBlock = block;
    else stretches.push({ startBlock: block, endBlock: block, layout });
  }
  return stretches;
}

function holdsData(chip: Chip, { startBlock, endBlock }: Stretch): boolean {
  for (let block = startBlock; block <= endBlock; block++)
    if (chip.isGood(block) && !chip.isBlank(block)) return true;
  return false;
}
