import { looksErased, signatureFlips } from '../../../binary/bytes';
import { type Checksum, crcChecksum } from '../../model/checksum';
import { isTorn } from '../../model/scars';
import { ubifsChecksums } from '../ubifs/checksums';
import {
  EC_HDR,
  EC_MAGIC,
  HEADER_BYTES,
  headerCrc,
  readVidHeader,
  STATIC_VOLUME,
  ubiCrc,
  VID_HDR,
  VID_MAGIC,
} from './headers';

/** Chance gives a magic with this few flips once in a million blocks. */
const MAGIC_FLIPS = 3;
/** The second header lies at the start of a page or a subpage, or on NOR flash right after the first. */
const VID_OFFSETS = [64, 256, 512, 1024, 2048, 4096, 8192, 16384];

function header(name: string, block: Uint8Array, offset: number): Checksum {
  const length = EC_HDR.offsetOf('hdr_crc');
  const place = { offset, length, storedAt: offset + length, order: 'big' } as const;
  return crcChecksum(name, block, place, headerCrc, { offset, length: HEADER_BYTES });
}

/** Of one PEB: its two headers, and its data's CRC or the nodes of the UBIFS in it. */
export function ubiChecksums(block: Uint8Array): Checksum[] {
  if (signatureFlips(block, 0, EC_MAGIC) > MAGIC_FLIPS) return [];
  const ec = header('UBI erase-counter header', block, 0);
  const stated = ec.state === 'holds' ? EC_HDR.read(block) : undefined;
  const vidAt =
    stated?.vid_hdr_offset ?? VID_OFFSETS.find((at) => signatureFlips(block, at, VID_MAGIC) <= MAGIC_FLIPS);
  if (
    vidAt === undefined ||
    !VID_HDR.fits(block, vidAt) ||
    looksErased(block.subarray(vidAt, vidAt + HEADER_BYTES))
  )
    return [ec];

  const headers = [ec, header('UBI volume header', block, vidAt)];
  const vid = readVidHeader(block.subarray(vidAt));
  if (!stated) return headers;
  const offset = stated.data_offset;
  const nodes = ubifsChecksums(block, offset);
  if (!vid || nodes.length > 0 || !(vid.copy_flag || vid.vol_type === STATIC_VOLUME))
    return [...headers, ...nodes];

  const length = vid.data_size;
  const name = 'UBI block';
  if (offset + length > block.length)
    return [...headers, { name, offset, length: block.length - offset, state: 'cut' }];
  const data = crcChecksum(
    name,
    block,
    { offset, length, storedAt: vidAt + VID_HDR.offsetOf('data_crc'), order: 'big' },
    ubiCrc,
  );
  const wasCut =
    data.state === 'fails' &&
    vid.copy_flag &&
    isTorn((at, count) => block.subarray(at, at + count), offset + length);
  return [...headers, wasCut ? { ...data, state: 'trace' } : data];
}
