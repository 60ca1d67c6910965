import type { BadBlockMarker, BadBlockTable, Geometry } from '../../layout/model';

const SMALL_PAGE_MARKER = 5;
/** Each maker marks some of these, and a dump does not say who made the chip. */
const MARKED_PAGES = [0, 1, -1];

/**
 * Where chip makers mark bad blocks. One zero bit is allowed: the byte is rarely under any ECC, real markers are
 * 00, and a good block that is skipped for a bitflip shifts everything after it.
 */
export function factoryMarker(
  { pageSize, pagesPerBlock = Infinity }: Pick<Geometry, 'pageSize'> & Partial<Geometry>,
  busWidth: 8 | 16 = 8,
): BadBlockMarker {
  const offset = pageSize + (pageSize <= 512 && busWidth === 8 ? SMALL_PAGE_MARKER : 0);
  const pages = MARKED_PAGES.slice(0, pagesPerBlock);
  return { offset, width: busWidth / 8, pages, minOnes: 7 };
}

/** Linux's on-flash table, signed in the spare bytes or, for controllers that use them all, in the data. */
export function linuxTable(
  { pageSize }: Pick<Geometry, 'pageSize'>,
  signedIn: 'spare' | 'data' = 'spare',
): BadBlockTable {
  const common = { mainSignature: 'Bbt0', mirrorSignature: '1tbB', blocks: 4 };
  return signedIn === 'spare'
    ? {
        ...common,
        signatureIn: 'page',
        signatureOffset: pageSize + 8,
        versionOffset: pageSize + 12,
        tableOffset: 0,
      }
    : { ...common, signatureIn: 'data', signatureOffset: 0, versionOffset: 4, tableOffset: 5 };
}

/** Marvell's drivers sign it otherwise, at this byte of the raw page, and set more blocks aside. */
export function marvellTable(signatureOffset: number): BadBlockTable {
  return {
    mainSignature: 'MVBbt0',
    mirrorSignature: '1tbBVM',
    signatureIn: 'page',
    signatureOffset,
    versionOffset: signatureOffset + 6,
    tableOffset: 0,
    blocks: 8,
  };
}
