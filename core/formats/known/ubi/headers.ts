import { hasSignature } from '../../../binary/bytes';
import { crc32Le } from '../../../binary/crc';
import { padding, type Parsed, struct, u32, u64, u8 } from '../../../binary/struct';

/** Opens every block. */
export const EC_MAGIC = 'UBI#';
/** Opens the second page or subpage of a block that belongs to a volume. */
export const VID_MAGIC = 'UBI!';

const CRC_SEED = 0xffffffff;

const EC_HDR = struct(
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

/** The erase-counter header that starts a block, if it has one whose CRC holds. */
export function readEcHeader(block: Uint8Array): Parsed<typeof EC_HDR> | undefined {
  if (!hasSignature(block, 0, EC_MAGIC) || !EC_HDR.fits(block)) return undefined;
  const header = EC_HDR.read(block);
  return header.hdr_crc === crc32Le(CRC_SEED, block.subarray(0, EC_HDR.offsetOf('hdr_crc')))
    ? header
    : undefined;
}
