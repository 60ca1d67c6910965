/**
 * A device writes a block's new content elsewhere and erases the old block later, so two blocks may carry one number.
 * Each rule here narrows the candidates only where the evidence speaks. What is left undecided is marked so.
 */
import { areUint8ArraysEqual } from 'uint8array-extras';
import { readerOf } from '../../formats/reader';
import { blocksOf, type CorrectedChip, type Placement, type Region, type Volume } from '../../volume';
import { decideByContent } from './by-content';
import type { Claims } from './claims';
import { numberFields } from './field';
import type { NumberedStamp, Stamp } from './stamps';

/** A device that leaves fewer of its blocks unfinished than this writes them whole. */
const MOST_UNFINISHED = 0.05;

export interface Settled {
  readonly blocks: readonly Placement[];
  /** Logical blocks, in ascending order. */
  readonly undecided: readonly number[];
}

/** A version may wrap round, so the newer is the one that lies less than half the way round ahead. */
function isAhead({ version: a }: NumberedStamp, { version: b }: NumberedStamp, modulus: number): boolean {
  if (a === undefined || b === undefined) return false;
  const lead = (a - b + modulus) % modulus;
  return modulus === 2 ? a > b : lead > 0 && lead < modulus / 2;
}

/** The candidates that pass, or all of them if none does. */
function narrowed(candidates: readonly number[], passes: (block: number) => boolean): readonly number[] {
  const left = candidates.filter(passes);
  return left.length > 0 ? left : candidates;
}

/** Blocks that hold the same data are no contest. */
function distinct(volume: Volume, candidates: readonly number[]): readonly number[] {
  if (candidates.length === 1) return candidates;
  const dataOf = (block: number) => readerOf(volume)(block * volume.blockSize, volume.blockSize);
  const first = dataOf(candidates[0]);
  return candidates.filter((block, i) => i === 0 || !areUint8ArraysEqual(dataOf(block), first));
}

export function settleContests(
  chip: CorrectedChip,
  region: Region,
  stamps: readonly Stamp[],
  claims: Claims,
): Settled {
  const { layout } = region;
  const { firstBlock } = blocksOf(region, layout.geometry);
  const stampOf = (block: number) => stamps[block - firstBlock] as NumberedStamp;
  const { version } = numberFields(layout);
  const blocks = [...claims.blocks];
  const uncontested = blocks.filter(
    (block, logical) => typeof block === 'number' && !claims.contests.has(logical),
  );
  const unfinished = uncontested.filter((block) => !stampOf(block as number).isWhole);
  const writesWholeBlocks = unfinished.length <= uncontested.length * MOST_UNFINISHED;

  const open = new Map<number, readonly number[]>();
  for (const [logical, all] of claims.contests) {
    // A copy that a power cut left unfinished never took the old one's place, whatever its version.
    const finished = narrowed(all, (block) => !writesWholeBlocks || stampOf(block).isWhole);
    // The versions of two blocks say nothing if a flip may have brought one of them here from a missing number.
    const mayBeStray = all.some((block) => stampOf(block).isUnconfirmed) && isFlipFromHole(blocks, logical);
    const isOutdated = (block: number) =>
      version &&
      !mayBeStray &&
      finished.some((other) => isAhead(stampOf(other), stampOf(block), version.modulus));
    const left = distinct(
      chip.volume(layout),
      narrowed(finished, (block) => !isOutdated(block)),
    );
    blocks[logical] = left[0];
    if (left.length > 1) open.set(logical, left);
  }
  for (const [logical, block] of open.size > 0 ? decideByContent(chip.volume(layout), blocks, open) : []) {
    blocks[logical] = block;
    open.delete(logical);
  }
  return { blocks, undecided: [...open.keys()].sort((a, b) => a - b) };
}

/** Only a hole between two placed blocks counts, since whole stretches of a volume may never have been written. */
function isFlipFromHole(blocks: readonly Placement[], logical: number): boolean {
  const neighbours = Array.from({ length: 32 - Math.clz32(blocks.length) }, (_, bit) => logical ^ (1 << bit));
  return neighbours.some(
    (other) => blocks[other] === 'hole' && blocks[other - 1] !== 'hole' && blocks[other + 1] !== 'hole',
  );
}
