/**
 * Samsung's and Hynix's MLC parts with an ID of six bytes. Both cut byte 3 as `B S B B S S P P`, from the top bit down,
 * into codes for the block, spare and page sizes, and keep the ECC's level in bits 4 to 6 of byte 4.
 */
import { finding } from '../../../findings';
import { KiB, needs, organisation, type Reading } from './reading';

const SAMSUNG_SPARES = [null, 128, 218, 400, 436, 512, 640, null];
const SAMSUNG_NEEDS = [...[1, 2, 4, 8, 16].map((t) => needs(t)), ...[24, 40, 60].map((t) => needs(t, 1024))];

const HYNIX_BLOCKS_IN_KIB = [128, 256, 512, 768, 1024, 2048, 4096, 8192];
const HYNIX_SPARES = [128, 224, 448, 64, 32, 16, 640, null];
const HYNIX_NEEDS = {
  above26nm: [...[1, 2, 4, 8, 16].map((t) => needs(t)), needs(24, 2048), needs(24, 1024), {}],
  from26nm: [{}, ...[1, 2, 4, 8].map((t) => needs(t)), ...[24, 32, 40].map((t) => needs(t, 1024))],
};
const HYNIX_26NM = 3;
/** This device gives its spare for each 8 KiB of the page. */
const HYNIX_8_GIB = 0xde;
/** No MLC part has less than 16 spare bytes a sector. */
const LEAST_SPARE_SHARE = 1 / 32;

function fieldsOf([, , , sizes, level]: Uint8Array) {
  return {
    pagesize: (2 * KiB) << (sizes & 3),
    spareCode: ((sizes >> 4) & 4) | ((sizes >> 2) & 3),
    blockCode: ((sizes >> 5) & 4) | ((sizes >> 4) & 3),
    eccCode: (level >> 4) & 7,
  };
}

const unknownSpare = (): Reading => ({ findings: [finding('id-unknown-spare', {})] });

export function readSamsungMlc(id: Uint8Array, chipSize: number): Reading {
  const { pagesize, spareCode, blockCode, eccCode } = fieldsOf(id);
  const oobsize = SAMSUNG_SPARES[spareCode];
  return {
    ...organisation(chipSize, (128 * KiB) << blockCode, pagesize),
    ...SAMSUNG_NEEDS[eccCode],
    ...(oobsize ? { oobsize } : unknownSpare()),
  };
}

export function readHynixMlc(id: Uint8Array, chipSize: number): Reading {
  const { pagesize, spareCode, blockCode, eccCode } = fieldsOf(id);
  const sizes = organisation(chipSize, HYNIX_BLOCKS_IN_KIB[blockCode] * KiB, pagesize);
  const oobsize = (HYNIX_SPARES[spareCode] ?? 0) * (id[1] === HYNIX_8_GIB ? pagesize / (8 * KiB) : 1);
  // Parts that answer the JEDEC query code the spare and the ECC in yet another way, and the ID does not say which do.
  if (oobsize < LEAST_SPARE_SHARE * pagesize) return { ...sizes, ...unknownSpare() };
  return { ...sizes, oobsize, ...HYNIX_NEEDS[(id[5] & 7) < HYNIX_26NM ? 'above26nm' : 'from26nm'][eccCode] };
}
