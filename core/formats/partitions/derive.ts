/** Partitions that no table states: those of a chip without one, and those that OpenWrt splits "firmware" into. */
import { finding } from '../../findings';
import { LIMITS } from '../../limits';
import { holds, overlaps, type Sighting, type Span, type TableEntry, type TableFormat } from '../model/table';
import type { Chip } from './chip';
import type { Content } from './contents';

export const CONTENT_TABLE: TableFormat = {
  kind: 'content',
  title: 'Derived from the content',
  trust: 30,
  isMeasured: true,
  finders: [],
};

/** Each of `contents` up to the next, and the last up to the end of `within`. */
function tile(contents: readonly (Span & { name: string })[], within: Span): TableEntry[] {
  return contents.map(({ name, startBlock }, i) => ({
    name,
    startBlock: i === 0 ? within.startBlock : startBlock,
    endBlock: i + 1 < contents.length ? contents[i + 1].startBlock - 1 : within.endBlock,
  }));
}

/** "ubi0", "jffs2_0", and for unknown content "data0". */
function named(contents: readonly Content[]): (Span & { name: string })[] {
  const counts = new Map<string, number>();
  return contents.map(({ format, startBlock, endBlock }) => {
    const stem = format?.partitionName ?? format?.name.toLowerCase().replace(/\W/g, '_') ?? 'data';
    const index = counts.get(stem) ?? 0;
    counts.set(stem, index + 1);
    return { name: `${stem}${/\d$/.test(stem) ? '_' : ''}${index}`, startBlock, endBlock };
  });
}

/** It covers the chip. `fixed` are partitions that are known in part of it, such as an FCB's. */
export function contentSighting(
  chip: Chip,
  contents: readonly Content[],
  fixed: readonly TableEntry[],
): Sighting[] {
  const free = contents.flatMap((content) => {
    const inner = fixed.findLast((entry) => overlaps(entry, content));
    if (!inner) return content;
    return inner.endBlock < content.endBlock ? { ...content, startBlock: inner.endBlock + 1 } : [];
  });
  if (!free.some(({ format }) => format)) return [];

  const entries = [...fixed];
  const starts = named(free.slice(0, LIMITS.partitions - fixed.length));
  const fences = fixed.toSorted((a, b) => a.startBlock - b.startBlock);
  for (let i = 0; i <= fences.length; i++) {
    const startBlock = i > 0 ? fences[i - 1].endBlock + 1 : 0;
    const between = { startBlock, endBlock: (fences.at(i)?.startBlock ?? chip.usableBlocks) - 1 };
    entries.push(
      ...tile(
        starts.filter((each) => each.startBlock >= startBlock && each.startBlock <= between.endBlock),
        between,
      ),
    );
  }
  entries.sort((a, b) => a.startBlock - b.startBlock);
  const description = 'the starts of the images and file systems';
  const place = {
    kind: CONTENT_TABLE.kind,
    block: 0,
    offset: 0,
    description,
    integrity: 'unchecked',
  } as const;
  return [{ place, entries, findings: [finding('table-derived', {})] }];
}

const ROOT_NAMES = new Map([
  ['SquashFS', 'rootfs'],
  ['UBI', 'ubi'],
  ['JFFS2', 'rootfs_data'],
]);

/**
 * OpenWrt's kernel adds "kernel", "rootfs" or "ubi", and "rootfs_data" to a partition that holds them one after the
 * other (drivers/mtd/mtdsplit in its tree). A part that does not start a block cannot be a partition here.
 */
export function withFirmwareSplit(
  entries: readonly TableEntry[],
  contents: readonly Content[],
): TableEntry[] {
  const taken = new Set(entries.map(({ name }) => name));
  const firmware =
    entries.find((entry) => entry.isFirmware) ?? entries.find(({ name }) => name === 'firmware');
  const [image, ...rest] = contents.filter((content) => firmware && holds(firmware, content));
  if (!firmware || !image?.format?.statedLength || ROOT_NAMES.has(image.format.name)) return [...entries];

  const roots = rest.flatMap(({ format, startBlock, endBlock }) => {
    const name = ROOT_NAMES.get(format?.name ?? '');
    return name ? { name, startBlock, endBlock } : [];
  });
  if (roots.length === 0 || roots.some(({ name }) => taken.has(name)) || taken.has('kernel'))
    return [...entries];
  // Where the overlay comes first, the root file system lies in the kernel's blocks.
  const first = roots[0].name === 'rootfs_data' ? 'kernel_rootfs' : 'kernel';
  const parts = tile([{ ...image, name: first }, ...roots], firmware);
  return entries.flatMap((entry) => (entry === firmware ? [entry, ...parts] : entry));
}
