import { finding, type Finding } from '../../findings';
import { outputPageSize, rawBlockSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import {
  type BlockOrder,
  blocksOf,
  type CorrectedChip,
  mapOfBlocks,
  plainOrder,
  type Region,
  type UnusedBlock,
} from '../../volume';
import { airohaBmt } from './airoha-bmt';
import { imxDbbt } from './imx-dbbt';
import { mediatekBmt } from './mediatek-bmt';
import { mtknand } from './mtknand';
import { nmbm } from './nmbm';
import { type RemapScheme, type RemapTable, TableReader, UNMAPPED } from './scheme';

/** NMBM comes first: a chip that was converted to it may keep an older scheme's table. */
const SCHEMES: readonly RemapScheme[] = [nmbm, mediatekBmt, airohaBmt, mtknand, imxDbbt];

/** A chip's remap table, as plain data. */
export type Remap = RemapTable & Pick<RemapScheme, 'name' | 'title'> & { readonly rawBlockSize: number };

/** The table of the first scheme that shows in any of the layouts. A sound one goes before a broken one. */
export function findRemap(chip: CorrectedChip, layouts: readonly Layout[]): Remap | undefined {
  let broken: Remap | undefined;
  for (const layout of layouts.filter((each) => outputPageSize(each) > 0)) {
    // Fields that an export appends to each page are no part of a table.
    const reader = new TableReader(
      chip,
      layout.spareFields.length > 0 ? { ...layout, spareFields: [] } : layout,
    );
    for (const { name, title, find } of SCHEMES) {
      const table = find(reader);
      const remap = table && { ...table, name, title, rawBlockSize: rawBlockSize(layout.geometry) };
      if (remap && !('broken' in remap)) return remap;
      broken ??= remap;
    }
  }
  return broken;
}

function findingsOf({ title, tableBlocks, brokenBlocks, ...table }: Remap): Finding[] {
  const [block] = [...brokenBlocks, ...tableBlocks];
  if ('broken' in table) return [finding('broken-remap-table', { title, reason: table.broken }, { block })];
  return [
    finding('remap-table', { title }, { block: tableBlocks[0] }),
    ...(brokenBlocks.length > 0 ? [finding('broken-remap-copy', { title }, { block })] : []),
  ];
}

/** What a remap table changes in a region. */
export type Remapping = Pick<Region, 'pageCount' | 'missingPages'> & { readonly order: BlockOrder };

/** Undefined for a region that the table does not concern, such as one in the table's own area. */
export function remapRegion(chip: CorrectedChip, region: Region, remap: Remap): Remapping | undefined {
  const { layout, partition, pageCount, missingPages } = region;
  if (rawBlockSize(layout.geometry) !== remap.rawBlockSize) return undefined;
  const { firstBlock, blockCount } = blocksOf(region, layout.geometry);
  const bounds = Array.from({ length: blockCount }, (_, i) => firstBlock + i);
  const isBad = (block: number) => chip.judge(layout).status(block) === 'bad';
  const asBad = (block: number): UnusedBlock => ({ block, why: 'bad' });
  const source = { scheme: remap.name, tableBlocks: remap.tableBlocks, findings: findingsOf(remap) };

  if ('broken' in remap) {
    const order = { ...plainOrder(region, 'keep', 'default'), findings: source.findings };
    return { pageCount, missingPages, order };
  }
  if ('skipped' in remap) {
    const listed = new Set(remap.skipped);
    // A partition that holds the list itself, like an undivided chip, is not one that the device reads by it.
    const holdsList = remap.tableBlocks.some((block) => bounds.includes(block));
    if (holdsList || !bounds.some((block) => listed.has(block))) return undefined;
    const unused = bounds.filter((block) => listed.has(block) || isBad(block)).map(asBad);
    return { pageCount, missingPages, order: { ...plainOrder(region, 'skip', 'table', unused), ...source } };
  }

  const end = firstBlock + blockCount;
  const last = end > remap.blocks.length ? remap.blocks.length - (remap.hidden ?? 0) : end;
  const blocks = remap.blocks.slice(firstBlock, last);
  if (blocks.length === 0) return undefined;
  const mapped = new Set(remap.blocks);
  const order: BlockOrder = {
    ...source,
    reason: 'table',
    map: mapOfBlocks(blocks.map((block) => (block === UNMAPPED ? 'lost' : block))),
    hasLogicalBounds: true,
    unused: bounds.filter((block) => !mapped.has(block) && isBad(block)).map(asBad),
    findings: [...source.findings, ...lossesIn(blocks, isBad, partition.name)],
  };
  return { pageCount: blocks.length * layout.geometry.pagesPerBlock, missingPages: 0, order };
}

function lossesIn(
  blocks: readonly number[],
  isBad: (block: number) => boolean,
  partition: string,
): Finding[] {
  const unmapped = blocks.filter((block) => block === UNMAPPED);
  const bad = blocks.filter((block) => block !== UNMAPPED && isBad(block));
  return [
    ...(unmapped.length > 0 ? [finding('unmapped-blocks', { count: unmapped.length }, { partition })] : []),
    ...(bad.length > 0
      ? [finding('mapped-bad-blocks', { count: bad.length }, { partition, block: bad[0] })]
      : []),
  ];
}
