/** The parameter pages of ONFI and JEDEC, named as in U-Boot's include/linux/mtd/rawnand.h. */
import { arrayOf, chars, padding, struct, u16, u32, u8 } from '../../binary/struct';

const ECC_INFO = struct('jedec_ecc_info', { ecc_bits: u8, codeword_size: u8, bb_per_lun: u16 });

/** Bytes 32 to 102, which both standards lay out alike. */
const SHARED_FIELDS = {
  manufacturer: chars(12),
  model: chars(20),
  jedec_id: u8,
  reserved_after_id: padding(15),
  byte_per_page: u32,
  spare_bytes_per_page: u16,
  partial_pages: padding(6),
  pages_per_block: u32,
  blocks_per_lun: u32,
  lun_count: u8,
  addr_cycles: u8,
  bits_per_cell: u8,
};

export const ONFI_PARAMS = struct('nand_onfi_params', {
  sig: padding(4),
  revision: u16,
  features: u16,
  opt_cmd: u16,
  reserved0: padding(2),
  ext_param_page_length: u16,
  num_of_param_pages: u8,
  reserved1: padding(17),
  ...SHARED_FIELDS,
  bb_per_lun: u16,
  endurance_and_programming: padding(7),
  ecc_bits: u8,
  interleaving_and_capacitance: padding(16),
  async_timing_mode: u16,
});

export const JEDEC_PARAMS = struct('nand_jedec_params', {
  sig: padding(4),
  revision: u16,
  features: u16,
  commands: padding(24),
  ...SHARED_FIELDS,
  programming: padding(41),
  async_sdr_speed_grade: u16,
  timings_and_endurance: padding(65),
  // The first of `ecc_info[4]`.
  ...ECC_INFO.fields,
});

/** Its sections follow it, in the order of the list. Their lengths count 16 bytes. */
export const ONFI_EXT_PARAM_PAGE = struct('onfi_ext_param_page', {
  crc: u16,
  sig: chars(4),
  reserved0: padding(10),
  sections: arrayOf(struct('onfi_ext_section', { type: u8, length: u8 }).field, 8),
});

export const ONFI_EXT_ECC_INFO = struct('onfi_ext_ecc_info', ECC_INFO.fields);
