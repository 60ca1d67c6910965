import { signatureFlips } from '../../binary/bytes';
import { outputPageSize } from '../../layout/layout';
import type { BadBlockTable } from '../../layout/model';
import { byteRange, intersect } from '../../layout/ranges';
import { anyUncorrectable, type PageReader } from '../page-reader';
import { isMarkedBad } from './marker';

/** A signature in the spare is often outside the ECC. */
const MAX_SIGNATURE_FLIPS = 2;
const BLOCKS_PER_BYTE = 4;
const GOOD = 0b11;

export interface TableCopy {
  readonly copy: 'main' | 'mirror';
  readonly block: number;
  /** Null where parity lies over the version byte. */
  readonly version: number | null;
  /** Null if the copy is uncorrectable. */
  readonly bad: readonly number[] | null;
}

/** The copies of an on-flash table that the dump's last blocks hold, the one to believe first. */
export function findTableCopies(pages: PageReader, rule: BadBlockTable): TableCopy[] {
  const copies = [findCopy(pages, rule, 'main'), findCopy(pages, rule, 'mirror')].filter((copy) => !!copy);
  return copies.length === 2 && supersedes(copies[1], copies[0]) ? copies.reverse() : copies;
}

function supersedes(mirror: TableCopy, main: TableCopy): boolean {
  if (!mirror.bad || !main.bad) return !!mirror.bad;
  // Blocks only ever go bad, so without versions the longer list is the newer.
  if (mirror.version === null || main.version === null) return mirror.bad.length > main.bad.length;
  return ((mirror.version - main.version) << 24) >> 24 > 0;
}

function findCopy(pages: PageReader, rule: BadBlockTable, copy: TableCopy['copy']): TableCopy | undefined {
  const { layout, blockCount } = pages;
  const signature = copy === 'main' ? rule.mainSignature : rule.mirrorSignature;
  for (let block = blockCount - 1; block >= Math.max(0, blockCount - rule.blocks); block--) {
    const { raw, user } = pages.decoded(block * layout.geometry.pagesPerBlock);
    const signed = rule.signatureIn === 'page' ? raw : user;
    const allowedFlips = Math.min(MAX_SIGNATURE_FLIPS, signature.length >> 1);
    if (signatureFlips(signed, rule.signatureOffset, signature) > allowedFlips) continue;
    if (layout.marker && isMarkedBad(pages, layout.marker, block)) continue;
    const version = hasVersion(pages, rule) ? (signed.at(rule.versionOffset) ?? null) : null;
    return { copy, block, version, bad: readEntries(pages, rule, block) };
  }
  return undefined;
}

function hasVersion({ layout }: PageReader, { signatureIn, versionOffset }: BadBlockTable): boolean {
  const parity = layout.codewords.flatMap((codeword) => codeword.parity);
  return (
    signatureIn === 'data' || intersect([byteRange(versionOffset, versionOffset + 1)], parity).length === 0
  );
}

function readEntries(pages: PageReader, { tableOffset }: BadBlockTable, block: number): number[] | null {
  const { layout, blockCount } = pages;
  const end = tableOffset + Math.ceil(blockCount / BLOCKS_PER_BYTE);
  const pageCount = Math.min(Math.ceil(end / outputPageSize(layout)), layout.geometry.pagesPerBlock);
  const { user, verdicts } = pages.decoded(block * layout.geometry.pagesPerBlock, pageCount);
  if (user.length < end || anyUncorrectable(verdicts)) return null;

  const bad: number[] = [];
  for (let entry = 0; entry < blockCount; entry++) {
    const byte = user[tableOffset + Math.floor(entry / BLOCKS_PER_BYTE)];
    if (((byte >> (2 * (entry % BLOCKS_PER_BYTE))) & GOOD) !== GOOD) bad.push(entry);
  }
  return bad;
}
