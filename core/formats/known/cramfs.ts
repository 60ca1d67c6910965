/**
 * CramFS, in either byte order. A file is a list of pointers to the ends of its zlib blocks.
 *
 * Reference: Linux, include/uapi/linux/cramfs_fs.h.
 * Limits: blocks of 4 KiB. Files with the direct pointers of execute-in-place images are named and not read.
 */
import { readBitFields, sizeOfFields } from '../../binary/bit-fields';
import { BYTE_ORDERS, type ByteOrder, signatureOf, uint32At } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import { Malformed, unlessMalformed } from '../../binary/malformed';
import { padding, struct, u32 } from '../../binary/struct';
import { beforeNul } from '../../binary/text';
import { finding } from '../../findings';
import { isRuined, type Run, type Volume } from '../../volume';
import { smallFileBytes } from '../compression/units';
import { crcOver } from '../model/checksum';
import {
  type Doubt,
  type FileSystem,
  fromPosixMode,
  type Inode,
  type Link,
  linuxDevice,
  type Metadata,
} from '../model/files';
import { type Format, magicsAt } from '../model/format';
import { bytesOf } from '../reader';

const MAGIC = 0x28cd3d45;
/** Room for boot code may come first. */
const STARTS = [0, 512];
const BLOCK_BYTES = 4096;
const HAS_CRC = 1;
const POINTER = { plain: 2 ** 31, direct: 2 ** 30 };

const SUPER = struct('cramfs_super', {
  magic: u32,
  size: u32,
  flags: u32,
  signature: padding(20),
  crc: u32,
  rest: padding(28),
});
const INODE = { mode: 16, uid: 16, size: 24, gid: 8, namelen: 6, offset: 26 };
const INODE_BYTES = sizeOfFields(INODE);

class Cramfs {
  readonly links: Link[] = [];
  readonly root: Inode;
  readonly length: number;
  losses = 0;
  private readonly order: ByteOrder;
  private readonly checksum?: 'holds';
  private readonly doubt?: Doubt;
  private readonly folders: { parent: Inode; start: number }[] = [];

  constructor(private readonly volume: Volume) {
    const [found] = STARTS.flatMap((start) =>
      BYTE_ORDERS.flatMap((order) =>
        unlessMalformed(() => uint32At(bytesOf(volume, start, 4), 0, order)) === MAGIC
          ? { start, order }
          : [],
      ),
    );
    if (!found) throw new Malformed('It has no superblock.');
    const { start } = found;
    this.order = found.order;
    const head = bytesOf(volume, start, SUPER.size);
    const { size, flags, crc } = SUPER.read(head, 0, this.order);
    this.length = flags & HAS_CRC ? Math.min(size, volume.size) : volume.size;
    if (flags & HAS_CRC && this.length > start + SUPER.size) {
      head.fill(0, SUPER.offsetOf('crc'), SUPER.offsetOf('rest'));
      const computed = crcOver(volume, start + SUPER.size, this.length - start - SUPER.size, crc32(head));
      if (computed === crc) this.checksum = 'holds';
      else if (size <= volume.size && !isRuined(volume, 0, size)) this.doubt = { reason: 'failed-checksum' };
    }
    this.root = this.inodeAt(start + SUPER.size).inode;
    const listed = new Set<number>();
    for (const { parent, start: first } of this.folders) {
      const isWhole = unlessMalformed(() => {
        for (let at = first; at < first + parent.size;) {
          if (listed.has(at)) return false;
          listed.add(at);
          const { inode, nameBytes } = this.inodeAt(at);
          const name = beforeNul(bytesOf(volume, at + INODE_BYTES, nameBytes));
          this.links.push({ parent, name, inode, metadata: [this.metadata(at + INODE_BYTES, nameBytes)] });
          at += INODE_BYTES + nameBytes;
        }
        return true;
      });
      if (!isWhole) this.losses++;
    }
  }

  private metadata(offset: number, length: number): Metadata {
    return { offset, length, checksum: this.checksum };
  }

  private inodeAt(at: number): { inode: Inode; nameBytes: number } {
    const stored = readBitFields(INODE, bytesOf(this.volume, at, INODE_BYTES), this.order);
    // Each entry gives the place of the next, so nothing after a ruined one can be found.
    if (!this.checksum && isRuined(this.volume, at, INODE_BYTES)) throw new Malformed('An inode is damaged.');
    const { uid, gid, size } = stored;
    const start = 4 * stored.offset;
    let inode: Inode = {
      ...fromPosixMode(stored.mode),
      uid,
      gid,
      size,
      mtime: 0,
      metadata: [this.metadata(at, INODE_BYTES)],
      doubt: this.doubt,
    };
    if (inode.type === 'char' || inode.type === 'block')
      inode = { ...inode, size: 0, rdev: linuxDevice(size) };
    if (inode.type === 'file' || inode.type === 'symlink')
      inode = unlessMalformed(() => this.withContent(inode, start)) ?? { ...inode, unreadable: 'metadata' };
    if (inode.type === 'dir') this.folders.push({ parent: inode, start });
    return { inode, nameBytes: 4 * stored.namelen };
  }

  private withContent(inode: Inode, start: number): Inode {
    const count = Math.ceil(inode.size / BLOCK_BYTES);
    const pointers = bytesOf(this.volume, start, 4 * count);
    let end = start + pointers.length;
    const runs = Array.from({ length: count }, (_, i): Run => {
      const pointer = uint32At(pointers, 4 * i, this.order);
      if (pointer & POINTER.direct) throw new Malformed('Direct pointers are not read.');
      const [offset, length] = [end, Math.min(BLOCK_BYTES, inode.size - i * BLOCK_BYTES)];
      end = pointer % POINTER.direct;
      if (end === offset) return { kind: 'hole', length };
      if (pointer >= POINTER.plain) return { kind: 'copied', offset, length, checksum: this.checksum };
      return {
        kind: 'decoded',
        codec: 'zlib',
        offset,
        length,
        storedLength: end - offset,
        unitLength: length,
        skip: 0,
        checksum: 'holds',
      };
    });
    const metadata = [...inode.metadata, this.metadata(start, pointers.length)];
    return inode.type === 'file'
      ? { ...inode, metadata, runs }
      : { ...inode, metadata, target: smallFileBytes(this.volume, runs) };
  }
}

function readCramfs(volume: Volume): FileSystem {
  const { root, links, length, losses } = new Cramfs(volume);
  const findings = losses > 0 ? [finding('records-lost', { format: 'CramFS', count: losses })] : [];
  return { type: 'cramfs', stored: volume, length, root, links, findings };
}

export const cramfs: Format = {
  name: 'CramFS',
  magics: STARTS.flatMap((start) =>
    magicsAt(start, ...BYTE_ORDERS.map((order) => signatureOf(MAGIC, order))),
  ),
  files: readCramfs,
};
