import type { BadBlockMarker, BadBlockTable, Geometry } from '../../layout/model';

const SMALL_PAGE_MARKER = 5;

/**
 * Where chip makers mark bad blocks. One zero bit is allowed: the byte is rarely under any ECC, real markers are
 * 00, and a good block that is skipped for a bitflip shifts everything after it.
 */
export function factoryMarker(
  { pageSize }: Pick<Geometry, 'pageSize'>,
  busWidth: 8 | 16 = 8,
): BadBlockMarker {
  const offset = pageSize + (pageSize <= 512 && busWidth === 8 ? SMALL_PAGE_MARKER : 0);
  return { offset, width: busWidth / 8, pages: [0], minOnes: 7 };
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
