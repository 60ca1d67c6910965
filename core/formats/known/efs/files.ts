import { alignUp, bytesAt } from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { struct, u16, u32, u8 } from '../../../binary/struct';
import { beforeNul } from '../../../binary/text';
import { finding } from '../../../findings';
import type { Extent, Volume } from '../../../volume';
import { withTarget } from '../../model/target';
import {
  type FileSystem,
  fromPosixMode,
  type Inode,
  type Link,
  type Metadata,
  plainFolder,
} from '../../model/files';
import { readerOf } from '../../reader';
import { soundBytes } from '../../model/records';
import { EXTPTR, type Pointer, Units } from './units';

/** The name and the `f3s_stat` follow it. */
const DIRENT = struct('f3s_dirent', { struct_size: u16, moves: u8, namelen: u8, first: EXTPTR.field });
const STAT = struct('f3s_stat', { struct_size: u16, mode: u16, uid: u32, gid: u32, mtime: u32, ctime: u32 });
const OPENING_BYTES = 16;

interface Chain {
  readonly pieces: { readonly text: Extent; readonly head: Extent }[];
  /** Every header on the way. */
  readonly metadata: Metadata[];
  readonly isBroken: boolean;
}

class Walk {
  readonly links: Link[] = [];
  readonly root: Inode;
  readonly units: Units;
  losses = 0;
  private readonly folders: [Inode, Pointer][] = [];
  /** No extent belongs to two chains, but a move that was cut short leaves two entries with one. */
  private readonly followed = new Set<number>();
  private readonly chains = new Map<string, Chain>();

  constructor(private readonly volume: Volume) {
    this.units = new Units(volume, readerOf(volume)(0, OPENING_BYTES));
    const [first] = this.chain(this.units.boot.root).pieces;
    const root = first && this.entryIn(first.text);
    if (root?.inode.type !== 'dir') throw new Malformed('The entry of its root is lost.');
    this.root = root.inode;
    for (const [parent, pointer] of this.folders) this.list(parent, pointer);
  }

  private chain(first: Pointer): Chain {
    const pieces: Chain['pieces'] = [];
    const metadata: Metadata[] = [];
    for (let pointer: Pointer | undefined = first; pointer;) {
      const place = this.units.placeOf(pointer);
      const head = place && !this.followed.has(place.offset) ? this.units.headAt(place) : undefined;
      if (!head) return { pieces, metadata: place ? [...metadata, place] : metadata, isBroken: true };
      this.followed.add(head.place.offset);
      metadata.push(head.place);
      if (!head.super && head.text) pieces.push({ text: head.text, head: head.place });
      pointer = head.super ?? head.next;
    }
    return { pieces, metadata, isBroken: false };
  }

  private list(parent: Inode, first: Pointer): void {
    const { pieces, isBroken } = this.chain(first);
    if (isBroken) this.losses++;
    for (const { text, head } of pieces) {
      const entry = this.entryIn(text);
      if (entry) this.links.push({ parent, ...entry, metadata: [head, text] });
      else this.losses++;
    }
  }

  private entryIn(text: Extent): Pick<Link, 'name' | 'inode'> | undefined {
    const { order } = this.units;
    const stored = soundBytes(this.volume, text.offset, text.length) ?? new Uint8Array();
    return unlessMalformed(() => {
      const { namelen, first } = DIRENT.read(stored, 0, order);
      const name = beforeNul(bytesAt(stored, DIRENT.size, namelen));
      const { mode, uid, gid, mtime, ctime } = STAT.read(stored, DIRENT.size + alignUp(namelen, 4), order);
      const inode = plainFolder({ ...fromPosixMode(mode), uid, gid, mtime, ctime, metadata: [text] });
      if (inode.type === 'dir') this.folders.push([inode, first]);
      return {
        name,
        inode: inode.type === 'file' || inode.type === 'symlink' ? this.withContent(inode, first) : inode,
      };
    });
  }

  /** Only its extents say how long a file is, so where their chain breaks, even that is lost. */
  private withContent(inode: Inode, first: Pointer): Inode {
    const key = `${first.logi_unit} ${first.index}`;
    const chain = this.chains.get(key) ?? this.chain(first);
    this.chains.set(key, chain);
    const runs = chain.pieces.map(({ text }) => ({ kind: 'copied', ...text }) as const);
    const breach: Metadata[] = chain.isBroken ? [{ ...inode.metadata[0], checksum: 'fails' }] : [];
    const size = runs.reduce((sum, { length }) => sum + length, 0);
    return withTarget(this.volume, {
      ...inode,
      size,
      runs,
      metadata: [...inode.metadata, ...chain.metadata, ...breach],
    });
  }
}

export function readEfs(volume: Volume): FileSystem {
  const { root, links, units, losses } = new Walk(volume);
  const findings = losses > 0 ? [finding('records-lost', { format: 'EFS', count: losses })] : [];
  return { type: 'efs', stored: volume, length: units.length, root, links, findings };
}
