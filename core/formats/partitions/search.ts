import { outputPageSize } from '../../layout/layout';
import type { Chip } from './chip';
import { Cursor, type Finder } from './cursor';
import { deviceTreeFinder, gzippedTreeFinder } from './finders/device-tree';
import { environmentFinder } from './finders/environment';
import { fcbFinder } from './finders/fcb';
import { mibibFinder } from './finders/mibib';
import { mtdpartsFinder } from './finders/mtdparts';
import { compressedIfsFinder, plainIfsFinder } from './finders/qnx-ifs';
import { qnxTextFinder } from './finders/qnx-text';
import { SignatureSearch } from './signatures';
import type { Findings, Sighting, WrittenRun } from './types';
import { ubiImageOf } from './ubi';

const FINDERS: readonly Finder[] = [
  mibibFinder,
  environmentFinder,
  mtdpartsFinder,
  deviceTreeFinder,
  gzippedTreeFinder,
  plainIfsFinder,
  compressedIfsFinder,
  qnxTextFinder,
  fcbFinder,
];

const FINDER_OF = new Map(
  FINDERS.flatMap((finder) =>
    typeof finder.at === 'string' ? [] : finder.at.map((at) => [at, finder] as const),
  ),
);

/** A finder may read this much, and that many times what was searched, so that no content makes a search slow. */
const EFFORT = { bytes: 32 * 1024 * 1024, perSearchedByte: 4 };
const MAX_ENTRIES_PER_FINDER = 16384;

/** Searches blocks `[fromBlock, toBlock)` for tables that start in them, wherever those end. */
export function searchBlocks(chip: Chip, fromBlock: number, toBlock: number): Findings {
  const signatures = new SignatureSearch([...FINDER_OF.keys()]);
  const sightings: Sighting[] = [];
  const written: WrittenRun[] = [];
  const accounts = new Map(FINDERS.map((finder) => [finder, { spent: 0, entries: 0 }]));
  let allowance = EFFORT.bytes;

  function run(finder: Finder | undefined, block: number, offset: number): void {
    const account = finder && accounts.get(finder);
    if (!account || account.spent > allowance || account.entries > MAX_ENTRIES_PER_FINDER) return;
    const cursor = new Cursor(chip, block, offset);
    for (const sighting of finder.find(cursor)) {
      account.entries += sighting.entries.length;
      if (sighting.entries.length > 0 && account.entries <= MAX_ENTRIES_PER_FINDER) sightings.push(sighting);
    }
    account.spent += cursor.spent;
  }

  function searchBlock(block: number, user: Uint8Array): void {
    const pageBytes = outputPageSize(chip.layoutAt(block));
    for (const finder of FINDERS) {
      if (finder.at === 'block') run(finder, block, 0);
      if (finder.at === 'page')
        for (let offset = 0; offset < user.length; offset += pageBytes) run(finder, block, offset);
    }
    signatures.scan(user, (signature, offset) => run(FINDER_OF.get(signature), block, offset));

    const seamStart = Math.max(0, user.length - signatures.overlap);
    signatures.scan(new Cursor(chip, block, seamStart).read(0, 2 * signatures.overlap), (signature, at) => {
      const offset = seamStart + at;
      if (offset < user.length && offset + signature.length > user.length)
        run(FINDER_OF.get(signature), block, offset);
    });
  }

  for (let block = fromBlock; block < Math.min(toBlock, chip.blockCount); block++) {
    if (chip.isBlank(block)) continue;
    const { user } = chip.decoded(block);
    allowance += user.length * EFFORT.perSearchedByte;
    searchBlock(block, user);
    if (chip.isGood(block)) addWritten(written, block, ubiImageOf(user));
  }
  return { sightings, written };
}

function addWritten(runs: WrittenRun[], block: number, ubiImage: number | undefined): void {
  const last = runs.at(-1);
  if (last?.endBlock === block - 1 && last.ubiImage === ubiImage)
    runs[runs.length - 1] = { ...last, endBlock: block };
  else runs.push({ startBlock: block, endBlock: block, ubiImage });
}
