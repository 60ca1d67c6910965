import { isFilledWith } from '../../binary/bytes';
import { formatHex } from '../../binary/hex';
import { InputError } from '../../errors';
import { finding } from '../../findings';
import { makerName } from './makers';
import type { ChipIdentity } from './types';

const KiB = 1024;
const USUAL_ID_BYTES = 8;

/** Chip sizes in MiB by device code. These parts have 512+16 pages and 16 KiB blocks. */
const SMALL_PAGE_SIZES = sizesByCode([
  [16, 0x73, 0x33],
  [32, 0x75, 0x35],
  [64, 0x76, 0x36],
  [128, 0x79, 0x78, 0x39],
  [256, 0x71],
]);

/** The same for parts that give their geometry in the fourth byte: 3.3 V and 1.8 V, x8 and x16. */
const LARGE_PAGE_SIZES = sizesByCode([
  [64, 0xf2, 0xa2, 0xc2, 0xb2],
  [128, 0xf1, 0xd1, 0xa1, 0xc1, 0xb1],
  [256, 0xda, 0xaa, 0xca, 0xba],
  [512, 0xdc, 0xac, 0xcc, 0xbc],
  [1024, 0xd3, 0xa3, 0xc3, 0xb3],
  [2048, 0xd5, 0xa5, 0xc5, 0xb5],
  [4096, 0xd7, 0xa7, 0xc7, 0xb7],
  [8192, 0xde, 0xae, 0xce, 0xbe],
]);

function sizesByCode(rows: number[][]): Map<number, number> {
  return new Map(rows.flatMap(([mebibytes, ...codes]) => codes.map((code) => [code, mebibytes * KiB * KiB])));
}

/** Some IDs are all printable, such as 20 76, and would otherwise be taken for text. */
export function isKnownReadId(bytes: Uint8Array): boolean {
  return bytes.length <= USUAL_ID_BYTES && makerName(bytes[0]) !== null && SMALL_PAGE_SIZES.has(bytes[1]);
}

/** Decodes the reply to READ ID (90h) by the rules that most parallel chips follow. */
export function decodeReadId(id: Uint8Array): ChipIdentity {
  if (id.length < 2) throw new InputError('A READ ID has at least two bytes: the maker and the device.');
  if (isFilledWith(id, 0) || isFilledWith(id, 0xff)) {
    throw new InputError(
      `The READ ID is all ${formatHex(id[0], 2)}: the chip did not answer. Check its wiring and power.`,
    );
  }
  const [maker, device] = id;
  const manufacturer = makerName(maker);
  const { findings, ...geometry } = geometryOf(id);
  if (!manufacturer && geometry.pagesize === undefined) {
    throw new InputError(
      `Neither the maker ${formatHex(maker, 2)} nor the device ${formatHex(device, 2)} is known. Check that the bytes start ` +
        "with the maker's, or read the parameter page.",
    );
  }
  return {
    kind: 'read-id',
    manufacturer,
    model: null,
    pagesize: null,
    oobsize: null,
    pagesPerBlock: null,
    blocks: null,
    ecc: { strength: null, step: null },
    timingModes: [],
    manufacturerId: maker,
    luns: null,
    bitsPerCell: null,
    busWidth: null,
    revision: null,
    maxBadBlocks: null,
    crc: 'unchecked',
    ...geometry,
    findings: manufacturer ? findings : [finding('id-unknown-maker', { maker }), ...findings],
  };
}

function geometryOf(id: Uint8Array): Partial<ChipIdentity> & Pick<ChipIdentity, 'findings'> {
  const [, device, cells, sizes] = id;
  const small = SMALL_PAGE_SIZES.get(device);
  if (small) {
    const blocks = small / (16 * KiB);
    return {
      pagesize: 512,
      oobsize: 16,
      pagesPerBlock: 32,
      blocks,
      bitsPerCell: 1,
      busWidth: 8,
      findings: [],
    };
  }
  const chipSize = LARGE_PAGE_SIZES.get(device);
  if (!chipSize) {
    return {
      findings: [finding('id-unknown-device', { device })],
    };
  }
  if (id.length < 4) return { findings: [finding('id-too-short', {})] };

  const pagesize = KiB << (sizes & 3);
  const blockSize = (64 * KiB) << ((sizes >> 4) & 3);
  return {
    pagesize,
    oobsize: (8 << ((sizes >> 2) & 1)) * (pagesize / 512),
    pagesPerBlock: blockSize / pagesize,
    blocks: chipSize / blockSize,
    bitsPerCell: ((cells >> 2) & 3) + 1,
    busWidth: sizes & 0x40 ? 16 : 8,
    findings: [finding('id-common-rules', {})],
  };
}
