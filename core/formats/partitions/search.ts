import { unlessMalformed } from '../../binary/malformed';
import { outputPageSize } from '../../layout/layout';
import { TABLE_FORMATS } from '../known';
import type { Finder, Sighting, WrittenRun } from '../model/table';
import type { Chip } from './chip';
import { addWritten } from './contents';
import { ChipCursor } from './cursor';
import { SignatureSearch } from './signatures';
import type { SearchResult } from './types';

/** A finder may read this much, and that many times what was searched, so that no content makes a search slow. */
const EFFORT = { bytes: 32 * 1024 * 1024, perSearchedByte: 4 };
const MAX_ENTRIES_PER_FINDER = 16384;

/** A finder, and what it has cost so far. */
interface Account extends Finder {
  readonly kind: string;
  spent: number;
  entries: number;
}

/** Searches blocks `[fromBlock, toBlock)` for tables that start in them, wherever those end. */
export function searchBlocks(chip: Chip, fromBlock: number, toBlock: number): SearchResult {
  const accounts = TABLE_FORMATS.flatMap(({ kind, finders }) =>
    finders.map((finder): Account => ({ ...finder, kind, spent: 0, entries: 0 })),
  );
  const signatures = new SignatureSearch(
    accounts.flatMap((owner) =>
      typeof owner.at === 'string' ? [] : owner.at.map((signature) => ({ signature, owner })),
    ),
  );
  const sightings: Sighting[] = [];
  const written: WrittenRun[] = [];
  let allowance = EFFORT.bytes;

  function run(account: Account, block: number, offset: number): void {
    if (account.spent > allowance || account.entries > MAX_ENTRIES_PER_FINDER) return;
    const cursor = new ChipCursor(chip, block, offset, account.kind);
    for (const sighting of unlessMalformed(() => account.find(cursor)) ?? []) {
      account.entries += sighting.entries.length;
      if (sighting.entries.length > 0 && account.entries <= MAX_ENTRIES_PER_FINDER) sightings.push(sighting);
    }
    account.spent += cursor.spent;
  }

  function searchBlock(block: number, data: Uint8Array): void {
    const pageBytes = outputPageSize(chip.layoutAt(block));
    for (const account of accounts) {
      if (account.at === 'block') run(account, block, 0);
      if (account.at === 'page')
        for (let offset = 0; offset < data.length; offset += pageBytes) run(account, block, offset);
    }
    signatures.scan(data, ({ owner }, offset) => run(owner, block, offset));

    // A signature may start in this block and end in the next good one.
    const seamStart = Math.max(0, data.length - signatures.overlap);
    const seam = new ChipCursor(chip, block, seamStart).read(0, 2 * signatures.overlap);
    signatures.scan(seam, ({ signature, owner }, at) => {
      const offset = seamStart + at;
      if (offset < data.length && offset + signature.length > data.length) run(owner, block, offset);
    });
  }

  for (let block = fromBlock; block < Math.min(toBlock, chip.blockCount); block++) {
    // Numbered blocks lie in no order, and a table in them divides the disk that they make up.
    if (chip.layoutAt(block).blockNumber || chip.isBlank(block)) continue;
    const data = chip.data(block);
    allowance += data.length * EFFORT.perSearchedByte;
    searchBlock(block, data);
    if (chip.isGood(block)) addWritten(written, chip, block);
  }
  return { sightings, written };
}
