import { InputError } from '../../errors';
import { cString, hasSignature, u16, u32 } from '../bytes';
import { chooseCopy, majority, parameterCrc, splitCopies, type Standard } from './copies';
import { makerName } from './makers';
import type { ChipIdentity } from './types';

/** Offsets that ONFI and JEDEC share. */
const FIELD = {
  revision: 4,
  features: 6,
  maker: 32,
  model: 44,
  makerId: 64,
  pageSize: 80,
  oobSize: 84,
  pagesPerBlock: 92,
  blocksPerLun: 96,
  luns: 100,
  addressCycles: 101,
  bitsPerCell: 102,
};
const ONFI = { extendedLength: 12, copies: 14, maxBadBlocks: 103, eccBits: 112, timingModes: 129 };
const JEDEC = { timingModes: 144, eccBits: 211, maxBadBlocks: 213 };
const EXTENDED = { signature: 2, sectionList: 16, sections: 32, eccType: 2, unit: 16 };

/** By bit of the revision field. */
const ONFI_REVISIONS = [
  null,
  '1.0',
  '2.0',
  '2.1',
  '2.2',
  '2.3',
  '3.0',
  '3.1',
  '3.2',
  '4.0',
  '4.1',
  '4.2',
  '5.0',
];
const JEDEC_REVISIONS = [null, null, '1.0'];
const SDR_MODES = [0, 1, 2, 3, 4, 5];
const SEE_EXTENDED_PAGE = 0xff;
const UNKNOWN_ECC: ChipIdentity['ecc'] = { strength: null, step: null };

export function decodeParameterPage(bytes: Uint8Array, standard: Standard): ChipIdentity {
  const { page, crc, notes: copyNotes } = chooseCopy(bytes, standard);
  const notes = [...copyNotes];
  const isOnfi = standard.name === 'ONFI';
  // A serial chip has no address cycles, and leaves that field and others of the parallel bus at zero.
  const isSerial = isOnfi && page[FIELD.addressCycles] === 0;
  const own = isOnfi ? ONFI : JEDEC;
  const luns = page[FIELD.luns] || null;
  const revisions = isOnfi ? ONFI_REVISIONS : JEDEC_REVISIONS;
  if (u32(page, FIELD.pageSize) === 0)
    throw new InputError(`The ${standard.name} parameter page gives no page size.`);

  return {
    kind: isSerial ? 'spi-nand' : isOnfi ? 'onfi' : 'jedec',
    manufacturer: textField(page, FIELD.maker, 12) ?? makerName(page[FIELD.makerId]),
    model: textField(page, FIELD.model, 20),
    pagesize: u32(page, FIELD.pageSize),
    oobsize: u16(page, FIELD.oobSize),
    pagesPerBlock: u32(page, FIELD.pagesPerBlock) || null,
    blocks: u32(page, FIELD.blocksPerLun) * (luns ?? 1) || null,
    ecc: isOnfi ? onfiEcc(page, bytes, notes) : eccRecord(page, JEDEC.eccBits),
    timingModes: SDR_MODES.filter((mode) => u16(page, own.timingModes) & (1 << mode)),
    manufacturerId: page[FIELD.makerId],
    luns,
    bitsPerCell: page[FIELD.bitsPerCell] || null,
    busWidth: isSerial ? null : u16(page, FIELD.features) & 1 ? 16 : 8,
    revision: revisions.findLast((name, bit) => name && u16(page, FIELD.revision) & (1 << bit)) ?? null,
    maxBadBlocks: u16(page, own.maxBadBlocks) * (luns ?? 1) || null,
    crc,
    notes,
  };
}

function textField(page: Uint8Array, offset: number, length: number): string | null {
  return (
    cString(page, offset, length)
      .replace(/[^ -~]/g, '?')
      .trim() || null
  );
}

/** A count of bits, then log2 of the step. Steps start at 512 bytes. */
function eccRecord(bytes: Uint8Array, offset: number): ChipIdentity['ecc'] {
  const stepLog2 = bytes[offset + 1];
  return stepLog2 >= 9 && stepLog2 <= 16 ? { strength: bytes[offset], step: 2 ** stepLog2 } : UNKNOWN_ECC;
}

function onfiEcc(page: Uint8Array, allCopies: Uint8Array, notes: string[]): ChipIdentity['ecc'] {
  const bits = page.at(ONFI.eccBits);
  if (bits === undefined) return UNKNOWN_ECC;
  if (bits === 0) notes.push('The chip asks no ECC of its host. It probably corrects on the die.');
  if (bits !== SEE_EXTENDED_PAGE) return { strength: bits, step: 512 };

  const start = page.length * (page[ONFI.copies] || 3);
  const extended = findExtendedPage(allCopies, start, u16(page, ONFI.extendedLength) * EXTENDED.unit);
  const ecc = extended ? extendedEcc(extended) : UNKNOWN_ECC;
  if (ecc.strength === null) {
    notes.push(
      `The ECC that the chip needs is in its extended page, from byte ${start} on, which is missing or damaged.`,
    );
  }
  return ecc;
}

function findExtendedPage(bytes: Uint8Array, start: number, length: number): Uint8Array | undefined {
  if (length <= EXTENDED.sections) return undefined;
  const copies = splitCopies(bytes, start, length);
  return [...copies, majority(copies)].find(
    (copy) =>
      copy &&
      hasSignature(copy, EXTENDED.signature, 'EPPS') &&
      u16(copy, 0) === parameterCrc(copy.subarray(2)),
  );
}

function extendedEcc(extended: Uint8Array): ChipIdentity['ecc'] {
  let section = EXTENDED.sections;
  for (let entry = EXTENDED.sectionList; entry < EXTENDED.sections; entry += 2) {
    if (extended[entry] === EXTENDED.eccType) return eccRecord(extended, section);
    section += extended[entry + 1] * EXTENDED.unit;
  }
  return UNKNOWN_ECC;
}
