import { hasSignature } from '../../../binary/bytes';
import { crc32Le } from '../../../binary/crc';
import { bytes, padding, type Parsed, struct, u16, u32, u64, u8 } from '../../../binary/struct';

/** Opens every block. */
export const EC_MAGIC = 'UBI#';
/** Opens the second page or subpage of a block that belongs to a volume. */
export const VID_MAGIC = 'UBI!';
/** Of either header. Its last four bytes are its CRC. */
export const HEADER_BYTES = 64;
export const LAYOUT_VOLUME = 0x7fffefff;

export const ubiCrc = (covered: Uint8Array): number => crc32Le(0xffffffff, covered);

export const EC_HDR = struct(
  'ubi_ec_hdr',
  {
    magic: u32,
    version: u8,
    padding1: padding(3),
    ec: u64,
    vid_hdr_offset: u32,
    data_offset: u32,
    image_seq: u32,
    padding2: padding(32),
    hdr_crc: u32,
  },
  'big',
);

export const VID_HDR = struct(
  'ubi_vid_hdr',
  {
    magic: u32,
    version: u8,
    vol_type: u8,
    copy_flag: u8,
    compat: u8,
    vol_id: u32,
    lnum: u32,
    padding1: padding(4),
    data_size: u32,
    used_ebs: u32,
    data_pad: u32,
    data_crc: u32,
    padding2: padding(4),
    sqnum: u64,
    padding3: padding(12),
    hdr_crc: u32,
  },
  'big',
);

export const VTBL_RECORD = struct(
  'ubi_vtbl_record',
  {
    reserved_pebs: u32,
    alignment: u32,
    data_pad: u32,
    vol_type: u8,
    upd_marker: u8,
    name_len: u16,
    name: bytes(128),
    flags: u8,
    padding: padding(23),
    crc: u32,
  },
  'big',
);

export const STATIC_VOLUME = 2;

export type EcHeader = Parsed<typeof EC_HDR>;
export type VidHeader = Parsed<typeof VID_HDR>;

const opens = (stored: Uint8Array, magic: string) =>
  stored.length >= HEADER_BYTES && hasSignature(stored, 0, magic);
export const headerCrc = (stored: Uint8Array): number =>
  ubiCrc(stored.subarray(0, EC_HDR.offsetOf('hdr_crc')));

/** The erase-counter header that starts a block, if it has one whose CRC holds. */
export function readEcHeader(stored: Uint8Array): EcHeader | undefined {
  const header = opens(stored, EC_MAGIC) ? EC_HDR.read(stored) : undefined;
  return header && header.hdr_crc === headerCrc(stored) ? header : undefined;
}

/** The same for the header that gives a block to a volume. */
export function readVidHeader(stored: Uint8Array): VidHeader | undefined {
  const header = opens(stored, VID_MAGIC) ? VID_HDR.read(stored) : undefined;
  return header && header.hdr_crc === headerCrc(stored) ? header : undefined;
}
