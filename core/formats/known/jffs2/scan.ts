/** One pass over a JFFS2, which keeps what each node says and none of the files' bytes. */
import { alignUp, type ByteOrder, isFilledWith } from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import type { Parsed } from '../../../binary/struct';
import { utf8Bytes } from '../../../binary/text';
import { type Extent, isRuined, type Run, type Volume } from '../../../volume';
import { rawLzma } from '../../compression';
import type { NameRecord } from '../../model/names-in-log';
import { bufferedReader, type Reader, readerOf } from '../../reader';
import { isTorn } from '../../model/scars';
import {
  dataOf,
  isNode,
  type Node,
  NODETYPE,
  orderOfNode,
  RAW_DIRENT,
  RAW_INODE,
  RAW_XATTR,
  RAW_XREF,
  UNKNOWN_NODE,
  walkNodes,
} from './nodes';
import { readSummary, SUM_MAGIC, SUM_MARKER } from './summary';

const COMPRESSION = { none: 0, zero: 1 };
const CODECS: Partial<Record<number, string>> = {
  2: 'rtime',
  6: 'zlib',
  7: 'lzo',
  8: rawLzma({ lc: 0, lp: 0, pb: 0 }),
};
const XATTR_PREFIXES = [
  '',
  'user.',
  'security.',
  'system.posix_acl_access',
  'system.posix_acl_default',
  'trusted.',
];
const SMALLEST_BLOCK = 4096;

type Kept = 'ino' | 'version' | 'isize' | 'mode' | 'uid' | 'gid' | 'atime' | 'mtime' | 'ctime';

/** An inode node. A chip may have a million, so it keeps no more than it must. */
export interface Write extends Pick<Parsed<typeof RAW_INODE>, Kept> {
  /** Where the node lies. */
  readonly at: number;
  /** Where its bytes lie in the file. */
  readonly start: number;
  readonly run: Run;
  readonly isRetired: boolean;
}

export interface Dirent extends NameRecord {
  readonly version: number;
  readonly mctime: number;
  readonly isRetired: boolean;
  /** Where the name's own bytes are damaged, the CRC that it should have. */
  readonly lostNameCrc?: number;
}

/** A node that a summary lists, and that cannot be read. */
export interface LostWrite extends Extent {
  readonly ino: number;
  readonly version: number;
}

export class Scan {
  readonly order: ByteOrder;
  readonly writes: Write[] = [];
  readonly dirents: Dirent[] = [];
  readonly lostWrites: LostWrite[] = [];
  /** Bytes that may have held any node. */
  scars: Extent[] = [];
  readonly xattrs = new Map<number, { version: number; name: Uint8Array; value: Uint8Array }>();
  readonly xrefs: Parsed<typeof RAW_XREF>[] = [];
  length = 0;
  private readonly read: Reader;
  /** The offsets of the nodes that were read since the last summary. */
  private known = new Set<number>();

  constructor(private readonly volume: Volume) {
    this.read = bufferedReader(volume);
    const { first, order } = this.firstNode();
    this.order = order;
    for (const found of walkNodes(this.read, volume.size, order)) {
      if (!isNode(found)) this.addJunk(found);
      else {
        this.length = Math.min(volume.size, found.offset + found.length);
        unlessMalformed(() => this.addNode(found));
      }
    }
    // What lies before the first node or after the last is other content, unless the ECC says that it is ruined.
    const end = alignUp(this.length, volume.blockSize || 1);
    const isCutOff = ({ offset }: Extent) =>
      offset === alignUp(this.length, 4) && !isTorn(readerOf(volume), offset + 4);
    this.scars = this.scars.filter(
      (scar) =>
        (scar.offset >= first && scar.offset < this.length) ||
        isRuined(volume, scar.offset, 1) ||
        (scar.offset < end && isCutOff(scar)),
    );
  }

  private firstNode(): { first: number; order: ByteOrder } {
    for (let first = 0; first < this.volume.size; first += SMALLEST_BLOCK) {
      const order = orderOfNode(this.read(first, UNKNOWN_NODE.size));
      if (order) return { first, order };
    }
    throw new Malformed('It has no sound node.');
  }

  private addJunk(junk: Extent): void {
    const { offset, length } = junk;
    if (length < RAW_DIRENT.size || isFilledWith(this.read(offset, Math.min(length, SMALLEST_BLOCK)), 0)) {
      // Too short for a node that matters, or padding, which no ECC fails on.
      if (length < RAW_DIRENT.size || !isRuined(this.volume, offset, 1)) return;
    }
    const marker = SUM_MARKER.read(
      this.read(offset + length - SUM_MARKER.size, SUM_MARKER.size),
      0,
      this.order,
    );
    const isJustSummary = marker.magic === SUM_MAGIC && Number.isInteger(Math.log2(marker.offset + length));
    if (!isJustSummary) this.scars.push(junk);
  }

  private addNode(node: Node): void {
    const { offset, length, type, bytes, isSound, isRetired } = node;
    const { volume, order } = this;
    const isWhole = offset + length <= volume.size;
    const wasCut =
      !isSound && isWhole && isTorn(readerOf(volume), offset + length) && !isRuined(volume, offset, length);
    if (wasCut || (isRetired && !isSound)) return;
    if (!node.isHeaderSound) {
      if (type === NODETYPE.inode || type === NODETYPE.dirent)
        this.scars.push({ offset, length: bytes.length });
      return;
    }
    if (isSound || type === NODETYPE.inode) this.known.add(offset);
    if (type === NODETYPE.inode) this.addWrite(node);
    else if (type === NODETYPE.dirent) this.addDirent(node);
    else if (!isSound || isRetired) return;
    else if (type === NODETYPE.summary) this.addSummary(node);
    else if (type === NODETYPE.xref) this.xrefs.push(RAW_XREF.read(bytes, 0, order));
    else if (type === NODETYPE.xattr) this.addXattr(bytes);
  }

  private addWrite({ offset: at, bytes, isSound, isRetired }: Node): void {
    const header = RAW_INODE.read(bytes, 0, this.order);
    const { compr, csize: storedLength, dsize: length } = header;
    const [offset, checksum] = [at + RAW_INODE.size, isSound ? 'holds' : 'fails'] as const;
    const codec = CODECS[compr] ?? `JFFS2 compressor ${compr}`;
    let run: Run = {
      kind: 'decoded',
      offset,
      checksum,
      length,
      codec,
      storedLength,
      unitLength: length,
      skip: 0,
    };
    if (compr === COMPRESSION.none && length <= storedLength)
      run = { kind: 'copied', offset, checksum, length };
    if (compr === COMPRESSION.zero) run = { kind: 'hole', length };
    const { ino, version, offset: start, isize, mode, uid, gid, atime, mtime, ctime } = header;
    this.writes.push({ at, ino, version, start, isize, mode, uid, gid, atime, mtime, ctime, run, isRetired });
  }

  private addDirent(node: Node): void {
    const { offset, bytes, isSound, isRetired } = node;
    const { pino, ino, version, mctime, name_crc } = RAW_DIRENT.read(bytes, 0, this.order);
    const name = bytes.slice(RAW_DIRENT.size, RAW_DIRENT.size + dataOf(node, this.order).length);
    const metadata = [
      { offset, length: isSound ? bytes.length : RAW_DIRENT.size, checksum: 'holds' } as const,
    ];
    const doubt = {
      reason: 'lost-path',
      cause: { offset, length: bytes.length, checksum: 'fails' },
    } as const;
    const lostName = isSound ? {} : { lostNameCrc: name_crc, doubt };
    this.dirents.push({ parent: pino, name, target: ino, version, mctime, metadata, isRetired, ...lostName });
  }

  private addXattr(bytes: Uint8Array): void {
    const { xid, version, xprefix, name_len, value_len } = RAW_XATTR.read(bytes, 0, this.order);
    const data = bytes.subarray(RAW_XATTR.size);
    const name = Uint8Array.from([
      ...utf8Bytes(XATTR_PREFIXES[xprefix] ?? ''),
      ...data.subarray(0, name_len),
    ]);
    const value = Uint8Array.from(data.subarray(name_len + 1, name_len + 1 + value_len));
    if (version >= (this.xattrs.get(xid)?.version ?? 0)) this.xattrs.set(xid, { version, name, value });
  }

  private addSummary(node: Node): void {
    const { listed, ownOffset } = readSummary(node, this.order);
    const blockStart = node.offset - ownOffset;
    const known = this.known;
    this.known = new Set();
    // A block that was moved within the image would lead every entry astray.
    if (blockStart < 0 || !listed.some(({ offset }) => known.has(blockStart + offset))) return;
    const wasScarred = (offset: number) =>
      this.scars.some((scar) => scar.offset <= offset && offset < scar.offset + scar.length);
    for (const entry of listed) {
      const offset = blockStart + entry.offset;
      if (known.has(offset)) continue;
      const { ino, version } = entry;
      if (entry.pino === undefined) {
        if (wasScarred(offset) || isRuined(this.volume, Math.min(offset, node.offset), 1))
          this.lostWrites.push({ ino, version, offset, length: entry.length });
        continue;
      }
      const metadata = [{ offset: node.offset, length: node.length, checksum: 'holds' } as const];
      this.dirents.push({
        parent: entry.pino,
        name: entry.name,
        target: ino,
        version,
        mctime: 0,
        metadata,
        isRetired: false,
      });
    }
    this.scars = this.scars.filter(({ offset }) => offset < blockStart);
  }
}
