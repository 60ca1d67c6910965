import type { Parsed } from '../../binary/struct';
import { InputError } from '../../errors';
import { type Finding, finding } from '../../findings';
import { chooseCopy, majority, parameterCrc, splitCopies, type Standard } from './copies';
import { makerName } from './makers';
import { JEDEC_PARAMS, ONFI_EXT_ECC_INFO, ONFI_EXT_PARAM_PAGE, ONFI_PARAMS } from './structs';
import type { ChipIdentity } from './types';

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
const ECC_SECTION = 2;
const SECTION_UNIT = 16;

/** The fields of either standard. Those that a page lacks, or is cut short of, are undefined. */
type Fields = Partial<Parsed<typeof ONFI_PARAMS> & Parsed<typeof JEDEC_PARAMS>>;

export function decodeParameterPage(bytes: Uint8Array, standard: Standard): ChipIdentity {
  const { page, crc, findings: ofCopies } = chooseCopy(bytes, standard);
  const findings = [...ofCopies];
  const isOnfi = standard.name === 'ONFI';
  const fields: Fields = (isOnfi ? ONFI_PARAMS : JEDEC_PARAMS).readWhatFits(page);
  const { byte_per_page, jedec_id } = fields;
  if (!byte_per_page || jedec_id === undefined)
    throw new InputError(`The ${standard.name} parameter page gives no page size.`);

  // A serial chip has no address cycles, and leaves that field and others of the parallel bus at zero.
  const isSerial = isOnfi && fields.addr_cycles === 0;
  const luns = fields.lun_count || null;
  const inAllLuns = (count?: number) => (count ? count * (luns ?? 1) : null);
  const revisions = isOnfi ? ONFI_REVISIONS : JEDEC_REVISIONS;
  const modes = fields.async_timing_mode ?? fields.async_sdr_speed_grade;
  return {
    kind: isSerial ? 'spi-nand' : isOnfi ? 'onfi' : 'jedec',
    manufacturer: asciiText(fields.manufacturer) ?? makerName(jedec_id),
    model: asciiText(fields.model),
    pagesize: byte_per_page,
    oobsize: fields.spare_bytes_per_page ?? null,
    pagesPerBlock: fields.pages_per_block || null,
    blocks: inAllLuns(fields.blocks_per_lun),
    ecc: isOnfi ? onfiEcc(fields, bytes, standard, findings) : eccOf(fields),
    timingModes: SDR_MODES.filter((mode) => hasBit(modes, mode)),
    manufacturerId: jedec_id,
    luns,
    bitsPerCell: fields.bits_per_cell || null,
    busWidth: isSerial ? null : hasBit(fields.features, 0) ? 16 : 8,
    revision: revisions.findLast((name, bit) => name && hasBit(fields.revision, bit)) ?? null,
    maxBadBlocks: inAllLuns(fields.bb_per_lun),
    crc,
    findings,
  };
}

function hasBit(field: number | undefined, bit: number): boolean {
  return field !== undefined && (field & (1 << bit)) !== 0;
}

function asciiText(field?: string): string | null {
  return field?.replace(/[^ -~]/g, '?').trim() || null;
}

/** `codeword_size` is log2 of the step. Steps start at 512 bytes. */
function eccOf({ ecc_bits, codeword_size }: Fields): ChipIdentity['ecc'] {
  if (ecc_bits === undefined || codeword_size === undefined) return UNKNOWN_ECC;
  return codeword_size >= 9 && codeword_size <= 16
    ? { strength: ecc_bits, step: 2 ** codeword_size }
    : UNKNOWN_ECC;
}

function onfiEcc(
  fields: Fields,
  allCopies: Uint8Array,
  { pageBytes }: Standard,
  findings: Finding[],
): ChipIdentity['ecc'] {
  const { ecc_bits, num_of_param_pages, ext_param_page_length } = fields;
  if (ecc_bits === undefined || ext_param_page_length === undefined) return UNKNOWN_ECC;
  if (ecc_bits === 0) findings.push(finding('parameters-no-ecc', {}));
  if (ecc_bits !== SEE_EXTENDED_PAGE) return { strength: ecc_bits, step: 512 };

  const start = pageBytes * (num_of_param_pages || 3);
  const extended = findExtendedPage(allCopies, start, ext_param_page_length * SECTION_UNIT);
  const ecc = extended ? extendedEcc(extended) : UNKNOWN_ECC;
  if (ecc.strength === null) findings.push(finding('parameters-no-extended-page', { start }));
  return ecc;
}

function findExtendedPage(bytes: Uint8Array, start: number, length: number): Uint8Array | undefined {
  if (length <= ONFI_EXT_PARAM_PAGE.size) return undefined;
  const copies = splitCopies(bytes, start, length);
  return [...copies, majority(copies)].find((copy) => {
    if (!copy) return false;
    const { sig, crc } = ONFI_EXT_PARAM_PAGE.read(copy);
    return sig === 'EPPS' && crc === parameterCrc(copy.subarray(ONFI_EXT_PARAM_PAGE.offsetOf('sig')));
  });
}

function extendedEcc(extended: Uint8Array): ChipIdentity['ecc'] {
  let start = ONFI_EXT_PARAM_PAGE.size;
  for (const { type, length } of ONFI_EXT_PARAM_PAGE.read(extended).sections) {
    if (type === ECC_SECTION) return eccOf(ONFI_EXT_ECC_INFO.readWhatFits(extended.subarray(start)));
    start += length * SECTION_UNIT;
  }
  return UNKNOWN_ECC;
}
