/** Lays a chip's content round the bad blocks of another chip, with its flips undone. */
import { InputError } from '../../../../core/errors';
import { formatCount } from '../../../../core/figures';
import { finding, type Finding } from '../../../../core/findings';
import { type Move, placeTables, type Room } from '../../../../core/image';
import type { Layout } from '../../../../core/layout/model';
import {
  type BadBlockPolicy,
  blocksOf,
  type OrderedRegion,
  overlap,
  ownedRegions,
  pagesOfBlock,
  type Region,
  wholePages,
} from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import { shareLayout } from '../../worker/shared-layout';
import { orderRegions } from '../plan';
import { decodableRegions } from '../scan';
import { unassignedRegions } from '../coverage';
import type { ChangeRequest } from './changes';
import type { ImageWriter, Part } from './image-writer';

/** The new chip. */
export interface Target {
  /** It shows the chip's bad blocks. What else it holds is not used. */
  readonly dump?: Dump;
  /** Blocks that are bad besides. */
  readonly bad: readonly number[];
}

function readingOf({ partition, order }: OrderedRegion): Room['reading'] {
  const { scheme, reason } = order;
  if (scheme !== 'keep' && scheme !== 'skip') {
    throw new InputError(
      `Partition "${partition.name}" has its blocks in an order (${scheme}) that cannot be laid out anew.`,
    );
  }
  if (reason === 'markers') {
    throw new InputError(
      `Too many blocks of "${partition.name}" look bad to believe it. Check the layout's marker.`,
    );
  }
  return scheme === 'keep' && reason === 'default' ? 'unknown' : scheme;
}

function partOf(layout: Layout, dumpSize: number, { from, to, edits = [] }: Move): Part {
  const { geometry } = layout;
  const present = (block: number) => overlap(pagesOfBlock(block, geometry), wholePages(geometry, dumpSize));
  if (present(to).pageCount < present(from).pageCount) {
    throw new InputError(`The dump ends inside block ${to}, to which block ${from} has to move.`);
  }
  const pages = { ...present(to), pageCount: present(from).pageCount };
  return {
    layout,
    edits,
    stretches: [{ pages, offset: 0, from: present(from).firstPage, isForNewChip: true }],
  };
}

export async function relocate(
  job: Job,
  dump: Dump,
  { config, badBlocks }: Pick<ChangeRequest, 'config' | 'badBlocks'>,
  target: Target,
  image: ImageWriter,
): Promise<{ blocks: number; findings: Finding[] }> {
  if (target.dump && target.dump.size !== dump.size) {
    const [size, wanted] = [target.dump.size, dump.size].map(formatCount);
    throw new InputError(
      `${target.dump.originals[0].name} has ${size} bytes, but the dump has ${wanted}. The chips must be alike.`,
    );
  }
  const owned = ownedRegions(decodableRegions(dump, config));
  const unassigned = unassignedRegions(owned, dump.size);
  const order = (chip: Dump, regions: readonly Region[], policy?: BadBlockPolicy, used = config) =>
    orderRegions(job, chip, { config: used, badBlocks: policy }, regions);
  // Nothing tells how the device reads the blocks outside its partitions, so they keep their numbers.
  const regions = [...(await order(dump, owned, badBlocks)), ...(await order(dump, unassigned, 'keep'))];
  const readings = regions.map(readingOf);
  const onOld = await order(dump, regions, 'skip');
  const onNew = target.dump
    ? await order(target.dump, regions, 'skip', { ...config, blockOverrides: undefined })
    : [];
  const found = onNew.flatMap((region) => region.order.unused.filter(({ why }) => why === 'bad'));
  const bad = new Set([...target.bad, ...found.map(({ block }) => block)]);

  const onChip = (layout: Layout) => ({
    dump,
    shared: shareLayout(layout),
    overrides: config.blockOverrides,
  });
  const parts: Part[] = [];
  const marks: [Layout, number[]][] = [];
  let blocks = 0;
  for (const [i, region] of regions.entries()) {
    const { layout, partition } = region;
    const { firstBlock, blockCount } = blocksOf(region, layout.geometry);
    const all = Array.from({ length: blockCount }, (_, n) => firstBlock + n);
    const dies = await job.task('findTableDies', onChip(layout));
    const isReserved = (block: number) =>
      dies.some(({ firstReserved, end }) => block >= firstReserved && block < end);
    const unsound = new Set(onOld[i].order.unused.map(({ block }) => block));
    const from = all.filter((block) => !unsound.has(block));
    const to = all.filter((block) => !bad.has(block) && !isReserved(block));
    const room = { partition: partition.name, from, to, reading: readings[i] };
    const tables = dies.filter(({ end }) => all.includes(end - 1)).flatMap((die) => placeTables(die, bad));
    const moves = [...(await job.task('placeOnNewChip', { ...onChip(layout), room })), ...tables];
    for (const move of moves) parts.push(partOf(layout, dump.size, move));
    blocks += moves.filter((move) => move.from !== move.to).length;
    marks.push([layout, all.filter((block) => bad.has(block))]);
  }

  await image.write('Laying out', parts, dump);
  await image.fill();
  const marked: number[] = [];
  for (const [layout, within] of marks) marked.push(...(await image.markBad(layout, within)));
  const unmarked = [...bad].find((block) => !marked.includes(block));
  if (unmarked !== undefined)
    throw new InputError(`Block ${unmarked} cannot be marked bad: the dump has no marker there.`);
  return {
    blocks,
    findings: marked.length > 0 ? [finding('marked-bad', { blocks: marked, skipped: true })] : [],
  };
}
