/**
 * The main copy and the mirror of Linux's on-flash table, in the last blocks of one die (`nand_bbt.c`). Each starts a
 * block, and has two bits for every block of the die: 11 good, 00 bad from the factory, else worn out.
 */
import { outputPageSize } from '../../layout/layout';
import type { BadBlockTable } from '../../layout/model';
import { anyUncorrectable, type PageReader } from '../page-reader';
import { isMarkedBad } from './marker';
import { findSignature, type CopyName, type Signature } from './signature';

/** No die has more blocks. */
export const MOST_BLOCKS_IN_DIE = 2 ** 15;
const BLOCKS_PER_BYTE = 4;
const GOOD = 0b11;
const FACTORY_BAD = 0b00;

export interface Entry {
  /** Counted from the die's first block, which the dump may lack. */
  readonly block: number;
  readonly fromFactory: boolean;
}

export interface TableCopy extends Signature {
  readonly block: number;
  /** The bad blocks. Null if the copy is uncorrectable. */
  readonly entries: readonly Entry[] | null;
}

/** The copies in the blocks just before block `end`, the one to believe first. */
export function findTableCopies(pages: PageReader, rule: BadBlockTable, end: number): TableCopy[] {
  const { marker, geometry } = pages.layout;
  const found = new Map<CopyName, TableCopy>();
  for (let block = end - 1; block >= Math.max(0, end - rule.blocks) && found.size < 2; block--) {
    const signature = findSignature(pages, rule, block * geometry.pagesPerBlock);
    if (!signature || found.has(signature.copy)) continue;
    if (marker && !signature.coversMarker && isMarkedBad(pages, marker, block)) continue;
    const entries = readEntries(pages, block, signature.tableOffset, end);
    found.set(signature.copy, { ...signature, block, entries });
  }
  const [main, mirror] = [found.get('main'), found.get('mirror')];
  return (main && mirror && supersedes(mirror, main) ? [mirror, main] : [main, mirror]).filter(
    (copy) => !!copy,
  );
}

function supersedes(mirror: TableCopy, main: TableCopy): boolean {
  if (!mirror.entries || !main.entries) return !!mirror.entries;
  const lead =
    mirror.version === null || main.version === null ? 0 : ((mirror.version - main.version) << 24) >> 24;
  // Blocks only ever go bad, so where the versions do not tell, the longer list is the newer.
  return lead === 0 ? mirror.entries.length > main.entries.length : lead > 0;
}

/** A table does not give its length. It is padded with FF, so it is read as far as the largest die would need. */
function readEntries(pages: PageReader, block: number, tableOffset: number, leastBlocks: number) {
  const { pagesPerBlock } = pages.layout.geometry;
  const pageSize = outputPageSize(pages.layout);
  const entries: Entry[] = [];
  let blocksRead = 0;
  for (let page = 0; page < pagesPerBlock && blocksRead < MOST_BLOCKS_IN_DIE; page++) {
    const { user, verdicts } = pages.decoded(block * pagesPerBlock + page);
    if (user.length === 0 || anyUncorrectable(verdicts)) break;
    for (const byte of user.subarray(Math.max(0, tableOffset - page * pageSize))) {
      for (let slot = 0; slot < BLOCKS_PER_BYTE; slot++, blocksRead++) {
        const state = (byte >> (2 * slot)) & GOOD;
        if (state !== GOOD) entries.push({ block: blocksRead, fromFactory: state === FACTORY_BAD });
      }
    }
  }
  return blocksRead < Math.min(leastBlocks, MOST_BLOCKS_IN_DIE) ? null : entries;
}
