/** The physical erase blocks (PEBs) of one UBI instance. */
import { isFilledWith, looksErased, signatureFlips } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import { isRuined, type Volume } from '../../../volume';
import { bufferedReader, readerOf } from '../../reader';
import {
  EC_MAGIC,
  type EcHeader,
  HEADER_BYTES,
  LAYOUT_VOLUME,
  readEcHeader,
  readVidHeader,
  type VidHeader,
} from './headers';

const SMALLEST_PEB = 512;
/** No next header within this distance means that there is none. */
const LARGEST_GAP = 32 * 1024 * 1024;
/** Bad blocks leave gaps, so the size of a PEB is what this many distances between headers have in common. */
const MEASURED_DISTANCES = 4;
/** More flips than this, and a block's first bytes are no longer taken for a magic. */
const MAGIC_FLIPS = 6;

export interface Peb {
  /** Of its data, in the volume. */
  readonly offset: number;
  readonly vid: VidHeader;
}

export interface Instance {
  /** The bytes of data in each PEB. */
  readonly lebSize: number;
  /** The bytes of headers before them. */
  readonly dataOffset: number;
  readonly placed: Peb[];
  /** Where the data starts of written PEBs that no sound header gives to a volume. */
  readonly unplaced: number[];
  readonly length: number;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A boot loader that rewrites a block may leave `image_seq` at 0. */
const isSameImage = (a: EcHeader, b: EcHeader) =>
  a.data_offset === b.data_offset && (a.image_seq === b.image_seq || a.image_seq * b.image_seq === 0);

/** The image's own block size counts, since a bare image has no other and a config's may be a guess. */
function measure(volume: Volume): { first: number; header: EcHeader; pebSize: number } {
  const read = bufferedReader(volume);
  const found: { offset: number; header: EcHeader }[] = [];
  for (let offset = 0; offset < volume.size && found.length <= MEASURED_DISTANCES; offset += SMALLEST_PEB) {
    if (found.length > 0 && offset - found[found.length - 1].offset > LARGEST_GAP) break;
    const header = readEcHeader(read(offset, HEADER_BYTES));
    if (header && isSameImage(header, found[0]?.header ?? header)) found.push({ offset, header });
  }
  if (found.length === 0) throw new Malformed('No erase-counter header is sound.');
  const [{ offset: first, header }] = found;
  const pebSize = found.map(({ offset }) => offset - first).reduce(gcd) || volume.blockSize || volume.size;
  if (header.data_offset >= pebSize) throw new Malformed('Its blocks have no room for data.');
  return { first, header, pebSize };
}

/** Reads headers up to the first block of another instance. */
export function readInstance(volume: Volume): Instance {
  const { first, header, pebSize } = measure(volume);
  const read = readerOf(volume);
  const placed: Peb[] = [];
  const unplaced: number[] = [];
  const tableCopies = new Set<string>();
  let image = header;
  let length = 0;
  for (let start = first % pebSize; start < volume.size; start += pebSize) {
    const opening = read(start, HEADER_BYTES);
    const ec = readEcHeader(opening);
    if (ec && !isSameImage(ec, image)) break;
    if (ec?.image_seq) image = ec;
    const stored = read(start + image.vid_hdr_offset, HEADER_BYTES);
    const vid = readVidHeader(stored);
    const offset = start + image.data_offset;
    if (vid?.vol_id === LAYOUT_VOLUME && !vid.copy_flag) {
      // Two images that were made with one number each have their own table.
      if (tableCopies.has(`${vid.lnum} ${vid.sqnum}`)) break;
      tableCopies.add(`${vid.lnum} ${vid.sqnum}`);
    }
    if (vid) placed.push({ offset, vid });
    else if (!ec && signatureFlips(opening, 0, EC_MAGIC) > MAGIC_FLIPS && !isLostInside(start)) continue;
    else if (!looksErased(stored) && holdsData(offset)) unplaced.push(offset);
    length = Math.min(volume.size, start + pebSize);
  }
  return { lebSize: pebSize - image.data_offset, dataOffset: image.data_offset, placed, unplaced, length };

  /** A block that bears no mark of UBI is bad or foreign, unless the ECC says that its headers are lost. */
  function isLostInside(start: number): boolean {
    const opening = read(start, HEADER_BYTES);
    return start >= first - pebSize && !isFilledWith(opening, 0) && isRuined(volume, start, opening.length);
  }

  function holdsData(offset: number): boolean {
    const data = read(offset, pebSize - image.data_offset);
    return data.some(
      (_, at) => at % SMALLEST_PEB === 0 && !looksErased(data.subarray(at, at + SMALLEST_PEB)),
    );
  }
}
