import CRC32 from 'crc-32';
import { outputPageSize } from '../../layout/layout';
import type { Partition } from '../../layout/model';
import { hasSignature, latin1Text, u16, u32 } from '../bytes';
import { FDT_MAGIC, fdtSize, parseFdt } from '../fdt';
import type { Chip } from './chip';
import { Cursor } from './cursor';
import { readEnvironment } from './finders/environment';
import { readFcb } from './finders/fcb';
import { MIBIB_MAGIC } from './finders/mibib';
import { IMAGE_MAGIC, STARTUP_MAGICS } from './finders/qnx-ifs';
import type { ContentLabel } from './types';

/** How many written blocks are looked at. */
const SAMPLED_BLOCKS = 8;
/** How many more are looked at, spread over an undivided chip. */
const SURVEYED_BLOCKS = 32;
/** These store files as they are, so a header at the start of a later block may be a file's. */
const PLAIN_CONTAINERS: readonly ContentLabel[] = ['tar', 'FAT', 'ext', 'YAFFS2', 'QNX IFS'];

/** A label, an offset from the start of the content, and what may stand there. */
const MAGICS: readonly (readonly [ContentLabel, number, ...string[]])[] = [
  ['UBI', 0, 'UBI#'],
  ['UBIFS', 0, '\x31\x18\x10\x06'],
  ['SquashFS', 0, 'hsqs', 'sqsh', 'shsq', 'qshs'],
  ['CramFS', 0, '\x45\x3d\xcd\x28', '\x28\xcd\x3d\x45'],
  ['uImage', 0, '\x27\x05\x19\x56'],
  ['zImage', 36, '\x18\x28\x6f\x01'],
  ['Android boot image', 0, 'ANDROID!'],
  ['MIBIB', 0, MIBIB_MAGIC],
  ['QNX IFS', 0, IMAGE_MAGIC, ...STARTUP_MAGICS],
  ['QNX IFS', 8, ...STARTUP_MAGICS],
  ['ELF', 0, '\x7fELF'],
  ['gzip', 0, '\x1f\x8b\x08'],
  ['xz', 0, '\xfd7zXZ\0'],
  ['tar', 257, 'ustar'],
  ['FAT', 54, 'FAT12   ', 'FAT16   '],
  ['FAT', 82, 'FAT32   '],
  ['ext', 1080, '\x53\xef\x01\x00', '\x53\xef\x00\x00'],
];

/** What a partition holds. It is `erased` only if every good block is. */
export function labelPartition(
  chip: Chip,
  { startBlock, endBlock }: Pick<Partition, 'startBlock' | 'endBlock'>,
): ContentLabel {
  const end = endBlock === -1 ? chip.blockCount : Math.min(endBlock + 1, chip.blockCount);
  const written: number[] = [];
  for (let block = startBlock; block < end && written.length < SAMPLED_BLOCKS; block++) {
    if (isWritten(chip, block)) written.push(block);
  }
  const label = labelBlocks(chip, startBlock, written);
  const isUndivided = startBlock === 0 && end === chip.blockCount;
  return isUndivided && written.length > 0 && holdsMoreThan(label, chip, written) ? 'mixed' : label;
}

const isWritten = (chip: Chip, block: number) => chip.isGood(block) && !chip.isBlank(block);

/** Whether a chip has content beside the `label` that its first `written` blocks gave. */
function holdsMoreThan(label: ContentLabel, chip: Chip, written: readonly number[]): boolean {
  const labelOf = (block: number) =>
    labelAnyBlock(chip, block) ?? (PLAIN_CONTAINERS.includes(label) ? undefined : labelByHeader(chip, block));
  // Every written block of these two shows what it is, so one that does not is something else, such as a loader.
  if ((label === 'UBI' || label === 'JFFS2') && labelOf(written[0]) !== label) return true;

  const blocks = written.slice(1);
  const step = Math.ceil(chip.blockCount / SURVEYED_BLOCKS);
  for (let block = written[written.length - 1] + 1; block < chip.blockCount; block += step)
    blocks.push(block);
  return blocks.some((block) => isWritten(chip, block) && (labelOf(block) ?? label) !== label);
}

/** The label of a partition from `startBlock` on, given its good, written blocks in order. */
export function labelBlocks(chip: Chip, startBlock: number, written: Iterable<number>): ContentLabel {
  if (startBlock >= chip.blockCount) return 'unknown';
  let looked = 0;
  for (const block of written) {
    const label = (looked === 0 ? labelByHeader(chip, block) : undefined) ?? labelAnyBlock(chip, block);
    if (label) return label;
    if (++looked === SAMPLED_BLOCKS) break;
  }
  if (looked > 0) return 'unknown';
  return hasCleanMarker(chip, startBlock) ? 'JFFS2' : 'erased';
}

function labelByHeader(chip: Chip, block: number): ContentLabel | undefined {
  const { user } = chip.decoded(block);
  const known = MAGICS.find(([, offset, ...magics]) =>
    magics.some((magic) => hasSignature(user, offset, magic)),
  );
  if (known) return known[0];
  if (hasSignature(user, 0, FDT_MAGIC) && fdtSize(user) !== undefined) {
    return parseFdt(user).root.children.some(({ name }) => name === 'images') ? 'FIT' : 'device tree';
  }
  if (readFcb(chip, block)) return 'FCB';
  return readEnvironment(new Cursor(chip, block, 0))?.verified ? 'U-Boot environment' : undefined;
}

/** Flash file systems have no first block: any of theirs shows what they are. */
function labelAnyBlock(chip: Chip, block: number): ContentLabel | undefined {
  const { user } = chip.decoded(block);
  if (hasSignature(user, 0, 'UBI#')) return 'UBI';
  if (isJffs2Node(user)) return 'JFFS2';
  const pageBytes = outputPageSize(chip.layoutAt(block));
  for (let offset = 0; offset < user.length; offset += pageBytes) {
    if (isYaffsObject(user.subarray(offset, offset + pageBytes))) return 'YAFFS2';
  }
  return undefined;
}

/** A magic, a type and a length, then their CRC, which starts from 0 and has no final XOR. */
function isJffs2Node(bytes: Uint8Array): boolean {
  const crc = ~CRC32.buf(bytes.subarray(0, 8), ~0) >>> 0;
  return [false, true].some(
    (bigEndian) => u16(bytes, 0, bigEndian) === 0x1985 && u32(bytes, 8, bigEndian) === crc,
  );
}

/** An empty JFFS2 has nothing but a clean marker in the spare of each block's first page. */
function hasCleanMarker(chip: Chip, block: number): boolean {
  const spare = latin1Text(chip.storedFirstPage(block).subarray(chip.geometry.pageSize));
  return spare.includes('\x85\x19\x03\x20') || spare.includes('\x19\x85\x20\x03');
}

/** An object header: a type from 1 to 5, a parent's id, an unused checksum and a name padded with zeros. */
function isYaffsObject(page: Uint8Array): boolean {
  const name = page.subarray(10, 266);
  const nameEnd = name.indexOf(0);
  const isPadded = nameEnd >= 0 && name.subarray(nameEnd, -1).every((byte) => byte === 0);
  if (u16(page, 8) !== 0xffff || !isPadded || name.subarray(0, nameEnd).some((byte) => byte < 0x20))
    return false;
  return [false, true].some((bigEndian) => {
    const type = u32(page, 0, bigEndian);
    return type >= 1 && type <= 5 && u32(page, 4, bigEndian) < 2 ** 20;
  });
}
