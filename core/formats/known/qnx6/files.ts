import { bytesAt, uint16At, uint32At } from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { padding, struct, u16, u32, u64, u8 } from '../../../binary/struct';
import { finding } from '../../../findings';
import { runVolume, type Volume } from '../../../volume';
import { withTarget } from '../../model/target';
import {
  type Doubt,
  type FileSystem,
  fromPosixMode,
  type Inode,
  type Link,
  lostInode,
} from '../../model/files';
import { numberAsName } from '../../model/names-in-log';
import { recordsIn, soundBytes } from '../../model/records';
import { isVouchedFor } from '../../model/scars';
import { Blocks } from './blocks';
import { type BlockTree, POINTERS, soundSuperblocks, type Superblock } from './superblock';

const INODE = struct('qnx6_inode_entry', {
  di_size: u64,
  di_uid: u32,
  di_gid: u32,
  di_ftime: u32,
  di_mtime: u32,
  di_atime: u32,
  di_ctime: u32,
  di_mode: u16,
  di_ext_mode: u16,
  di_block_ptr: POINTERS,
  di_filelevels: u8,
  di_status: u8,
  rest: padding(26),
});
const STATUS_DELETED = 2;
const ROOT = 1;
/** A folder's entry: an inode's number, a length, and a name. A long name is instead a block of a table. */
const ENTRY = { bytes: 32, length: 4, name: 5, longName: 8, isLong: 0xff };
const DOT = 0x2e;

class Walk {
  readonly links: Link[] = [];
  readonly root: Inode;
  losses = 0;
  private readonly blocks: Blocks;
  private readonly inodeTable: Volume;
  private readonly longNames: Volume;
  private readonly inodes = new Map<number, Inode>();
  private readonly unlisted: Inode[] = [];
  private readonly listed = new Set<number>();

  constructor(
    private readonly volume: Volume,
    private readonly superblock: Superblock,
    private readonly doubt?: Doubt,
  ) {
    this.blocks = new Blocks(volume, superblock);
    const table = (tree: BlockTree) =>
      runVolume(
        volume,
        this.blocks.contentOf({ ...tree, size: Math.min(tree.size, superblock.length) }).runs,
      );
    [this.inodeTable, this.longNames] = [table(superblock.Inode), table(superblock.Longfile)];
    const root = this.inodeAt(ROOT);
    this.root = root.type === 'dir' ? root : lostInode(ROOT, 'dir', root.metadata[0]);
    this.listAll();
    if (this.losses > 0) this.addNameless();
  }

  private storedInode(number: number) {
    const place = { within: this.inodeTable, offset: (number - ROOT) * INODE.size, length: INODE.size };
    const bytes = soundBytes(this.inodeTable, place.offset, place.length);
    const stored = bytes && INODE.read(bytes, 0, this.superblock.order);
    return { place, stored: stored?.di_mode && stored.di_status !== STATUS_DELETED ? stored : undefined };
  }

  private inodeAt(number: number): Inode {
    const inode = this.inodes.get(number) ?? this.readInode(number);
    this.inodes.set(number, inode);
    return inode;
  }

  private readInode(number: number): Inode {
    const { place, stored } = this.storedInode(number);
    if (!stored) {
      // It may have been a folder.
      this.losses++;
      return lostInode(number, 'file', place);
    }
    const { di_size: size, di_block_ptr: ptr, di_filelevels: levels } = stored;
    const { runs, metadata } = this.blocks.contentOf({ size, ptr, levels });
    const { type, mode } = fromPosixMode(stored.di_mode);
    const inode = withTarget(this.volume, {
      ...{ number, type, mode, size, uid: stored.di_uid, gid: stored.di_gid, runs, doubt: this.doubt },
      ...{ mtime: stored.di_mtime, atime: stored.di_atime, ctime: stored.di_ctime },
      metadata: [place, ...metadata],
    });
    if (type === 'dir') this.unlisted.push(inode);
    return inode;
  }

  private listAll(): void {
    for (let folder; (folder = this.unlisted.pop());) {
      for (const run of folder.runs ?? []) {
        if (run.kind === 'hole') continue;
        if (run.kind !== 'copied' || this.listed.has(run.offset)) this.losses++;
        else {
          this.listed.add(run.offset);
          for (const { bytes, ...place } of recordsIn(this.volume, run.offset, run.length, ENTRY.bytes)) {
            if (bytes) this.addEntry(folder, bytes, place);
            else this.losses++;
          }
        }
      }
    }
  }

  private addEntry(parent: Inode, stored: Uint8Array, place: Link['metadata'][number]): void {
    const { order } = this.superblock;
    const [number, length] = [uint32At(stored, 0, order), stored[ENTRY.length]];
    const short = stored.subarray(ENTRY.name, ENTRY.name + length);
    if (number === 0 || length === 0 || (length <= 2 && short.every((byte) => byte === DOT))) return;
    const inode = this.inodeAt(number);
    if (length !== ENTRY.isLong)
      return void this.links.push({ parent, name: short.slice(), inode, metadata: [place] });
    const long = this.longName(uint32At(stored, ENTRY.longName, order));
    if (long) this.links.push({ parent, name: long.name, inode, metadata: [place, long.place] });
    else
      this.links.push({
        parent,
        name: numberAsName(number),
        inode,
        metadata: [place],
        doubt: { reason: 'lost-path' },
      });
  }

  private longName(index: number) {
    const { longNames: within, superblock } = this;
    const offset = index * superblock.sb_blocksize;
    return unlessMalformed(() => {
      const length = 2 + uint16At(soundBytes(within, offset, 2) ?? new Uint8Array(), 0, superblock.order);
      const stored = length <= superblock.sb_blocksize ? soundBytes(within, offset, length) : undefined;
      return stored && { name: bytesAt(stored, 2, length - 2), place: { within, offset, length } };
    });
  }

  /** Inodes in use that no folder leads to. Folders come first, and take along what they hold. */
  private addNameless(): void {
    const count = Math.floor(Math.min(this.inodeTable.size, this.volume.size) / INODE.size);
    const inUse = Array.from({ length: count }, (_, i) => ROOT + i).filter(
      (number) => !this.inodes.has(number) && this.storedInode(number).stored,
    );
    for (const number of inUse) this.inodeAt(number);
    this.listAll();
    const named = new Set(this.links.map(({ inode }) => inode));
    for (const number of inUse) {
      const inode = this.inodeAt(number);
      if (!named.has(inode)) this.links.push({ name: numberAsName(number), inode, metadata: [] });
    }
  }
}

export function readQnx6(volume: Volume): FileSystem {
  const { sound, unsound } = soundSuperblocks(volume);
  if (sound.length === 0) throw new Malformed('Both of its superblocks are damaged.');
  // One that fails its CRC although the ECC vouches for it was torn by a power cut, and never counted.
  const mayBeNewer =
    unsound &&
    (unsound.offset + unsound.length > volume.size || !isVouchedFor(volume, unsound.offset, unsound.length));
  const doubt = mayBeNewer
    ? ({ reason: 'lost-newer', cause: { ...unsound, checksum: 'fails' } } as const)
    : undefined;
  const { root, links, losses } = new Walk(volume, sound[0], doubt);
  const count = losses + Number(!!doubt);
  return {
    type: 'qnx6',
    stored: volume,
    length: Math.min(sound[0].length, volume.size),
    root,
    links,
    findings: count > 0 ? [finding('records-lost', { format: 'QNX6', count })] : [],
  };
}
