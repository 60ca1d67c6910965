/**
 * Decides between blocks with one number by what they hold. An old copy is mostly as consistent as a new one, so a
 * block loses only where it breaks something that its rival keeps whole.
 */
import type { Entry } from '../../files';
import { isRuined, type Placement, sliceVolume, type Volume } from '../../volume';
import { assembled, checksumsHold, type Listing, listingsAt } from './witness';

/** For each contested logical block, the physical ones that may still be the newest. */
export type Contests = Map<number, readonly number[]>;

const MOST_IN_METADATA = 32;
const MOST_COMBINATIONS = 32;

function faultsIn(chip: Volume, blocks: readonly Placement[]): number {
  const listings = listingsAt(assembled(chip, blocks), 0);
  return listings.length > 0 ? listings.reduce((sum, { faults }) => sum + faults, 0) : Infinity;
}

/** Which is right must not depend on other open contests, or two old blocks would vouch for each other. */
function byStructure(chip: Volume, blocks: readonly Placement[], contests: Contests, logical: number) {
  const [sound, ...others] = [0, -1].map((end) => {
    const tried = [...blocks];
    for (const [other, candidates] of contests) tried[other] = candidates.at(end) as number;
    return contests.get(logical)?.filter((block) => faultsIn(chip, tried.with(logical, block)) === 0) ?? [];
  });
  return sound.length === 1 && others.every((each) => each.join() === sound.join()) ? sound[0] : undefined;
}

function logicalBlocksOf({ offset }: Listing, { runs = [] }: Entry, blockSize: number): Set<number> {
  const blocks = new Set<number>();
  for (const run of runs) {
    if (run.kind !== 'copied' && run.kind !== 'decoded') continue;
    const end = offset + run.offset + (run.kind === 'copied' ? run.length : run.storedLength);
    for (let block = Math.floor((offset + run.offset) / blockSize); block * blockSize < end; block++)
      blocks.add(block);
  }
  return blocks;
}

/** Of the contests that a file lies on, those on which all the choices agree under which its checksums hold. */
function byChecksums(
  chip: Volume,
  blocks: readonly Placement[],
  contests: Contests,
  listing: Listing,
  file: Entry,
) {
  const touched = [...logicalBlocksOf(listing, file, chip.blockSize)].filter((logical) =>
    contests.has(logical),
  );
  const candidates = touched.map((logical) => contests.get(logical) ?? []);
  const count = candidates.reduce((product, { length }) => product * length, 1);
  if (count === 1 || count > MOST_COMBINATIONS) return [];
  const choices = candidates.reduce<number[][]>(
    (made, own) => made.flatMap((start) => own.map((block) => [...start, block])),
    [[]],
  );
  const holding = choices.filter((choice) => {
    const tried = [...blocks];
    touched.forEach((logical, i) => (tried[logical] = choice[i]));
    return checksumsHold(sliceVolume(assembled(chip, tried), listing.offset), file);
  });
  return touched.flatMap((logical, i) =>
    holding.length > 0 && holding.every((choice) => choice[i] === holding[0][i])
      ? [[logical, holding[0][i]] as const]
      : [],
  );
}

/** The winners of those of `open` that the content decides. `placed` has any one candidate for each of them. */
export function decideByContent(
  chip: Volume,
  placed: readonly Placement[],
  open: Contests,
): Map<number, number> {
  const [blocks, contests, winners] = [[...placed], new Map(open), new Map<number, number>()];
  // A block that fails its ECC loses every test, and may be the newest for all that.
  const isReadable = (block: number) =>
    !isRuined(chip, block * chip.blockSize, Math.min(chip.blockSize, chip.size - block * chip.blockSize));
  function decide(logical: number, block: number | undefined): void {
    if (block === undefined || !contests.get(logical)?.every(isReadable)) return;
    winners.set(logical, (blocks[logical] = block));
    contests.delete(logical);
  }
  function list() {
    const seen = new Set<number>();
    const listings = listingsAt(assembled(chip, blocks, seen), 0);
    return { listings, inMetadata: [...contests.keys()].filter((logical) => seen.has(logical)) };
  }

  for (const logical of list().inMetadata.slice(0, MOST_IN_METADATA))
    decide(logical, byStructure(chip, blocks, contests, logical));
  const { listings, inMetadata } = list();
  // Under an old folder, an old file holds its checksum too.
  if (inMetadata.length > 0) return winners;
  for (const listing of listings) {
    for (const file of listing.files)
      for (const [logical, block] of byChecksums(chip, blocks, contests, listing, file))
        decide(logical, block);
  }
  return winners;
}
