import { uint16At, uint32At } from '../../../binary/bytes';
import { unlessMalformed } from '../../../binary/malformed';
import { finding } from '../../../findings';
import type { Extent, Run, Volume } from '../../../volume';
import { smallFileBytes } from '../../compression/units';
import {
  type Doubt,
  type FileSystem,
  fromPosixMode,
  type Inode,
  type Link,
  linuxDevice,
  lostInode,
  makeInode,
  plainFolder,
  type ReadOptions,
} from '../../model/files';
import { type Change, gapsIn, hole, replay, versionsOf } from '../../model/history';
import { groupBy, numberAsName, pastLinks, standingNames } from '../../model/names-in-log';
import { placesOf } from '../../model/target';
import { jffs2Crc, RAW_INODE } from './nodes';
import { type Dirent, Scan, type Write } from './scan';

const ROOT = 1;
/** Linux fills a gap with a node of zeros, unless the gap lies within one page of memory. */
const PAGE_BYTES = 4096;

const lostNewer = (cause?: Extent): Doubt | undefined =>
  cause && { reason: 'lost-newer', cause: { ...cause, checksum: 'fails' } };
const isUnsound = ({ run }: Write) => 'checksum' in run && run.checksum === 'fails';

/** By version. Garbage collection leaves copies of a node, of which a sound one is enough. */
function inOrder(writes: readonly Write[]): Write[] {
  const sorted = writes.toSorted(
    (a, b) => a.version - b.version || Number(isUnsound(b)) - Number(isUnsound(a)),
  );
  return sorted.filter(
    ({ version, start }, i) => version !== sorted[i + 1]?.version || start !== sorted[i + 1].start,
  );
}

/** By version. A damaged name is known again by its CRC, if another entry of the folder has it. */
function namesInOrder(dirents: readonly Dirent[]): Dirent[] {
  const sound = dirents.filter(({ lostNameCrc }) => lostNameCrc === undefined);
  return dirents
    .map((dirent) => {
      if (dirent.lostNameCrc === undefined) return dirent;
      const twin = sound.find(
        ({ parent, name }) => parent === dirent.parent && jffs2Crc(name) === dirent.lostNameCrc,
      );
      return twin ? { ...dirent, name: twin.name, doubt: undefined } : dirent;
    })
    .sort((a, b) => a.version - b.version);
}

function changeOf({ version, isize, start, run }: Write, inode?: Inode, endsVersion?: boolean): Change {
  return { order: version, cut: isize, write: { start, runs: [run] }, inode, endsVersion };
}

class Jffs2 {
  readonly scan: Scan;
  private readonly writes: Map<number, Write[]>;
  private readonly names: Dirent[];
  private readonly ofAll: Doubt | undefined;

  constructor(private readonly volume: Volume) {
    this.scan = new Scan(volume);
    this.writes = groupBy(this.scan.writes, ({ ino }) => ino);
    this.names = namesInOrder(this.scan.dirents);
    this.ofAll = lostNewer(this.scan.scars[0]);
  }

  live(): { root: Inode; links: Link[] } {
    const { scan, ofAll } = this;
    const current = this.names.filter(({ isRetired }) => !isRetired);
    const [children, changes] = [standingNames(current), current].map((names) =>
      groupBy(names, ({ parent }) => parent),
    );
    const xrefs = groupBy(
      scan.xrefs.toSorted((a, b) => a.xseqno - b.xseqno),
      ({ ino }) => ino,
    );
    const inodes = new Map<number, Inode>();
    const inodeOf = (number: number): Inode => {
      const inode = inodes.get(number) ?? {
        ...this.liveInode(number, changes.get(number)),
        // An odd sequence number removes the attribute.
        xattrs: [...new Map(xrefs.get(number)?.map((xref) => [xref.xid, xref])).values()].flatMap(
          ({ xid, xseqno }) => (xseqno % 2 === 0 ? (scan.xattrs.get(xid) ?? []) : []),
        ),
      };
      inodes.set(number, inode);
      return inode;
    };

    const root = inodeOf(ROOT);
    const links: Link[] = [];
    // Where records are lost, an inode that no entry ever names may have lost its name with them.
    const named = new Set([ROOT, ...this.names.map(({ target }) => target)]);
    for (const number of ofAll ? new Set([...this.writes.keys(), ...children.keys()]) : []) {
      if (!named.has(number))
        links.push({ name: numberAsName(number), inode: inodeOf(number), metadata: [] });
    }
    // The map grows as it is walked, which reaches all that lies below.
    for (const [number, parent] of inodes) {
      for (const { name, target, metadata, doubt } of parent.type === 'dir'
        ? (children.get(number) ?? [])
        : []) {
        links.push({ parent, name, inode: inodeOf(target), metadata, doubt: doubt ?? ofAll });
      }
    }
    return { root, links };
  }

  past(root: Inode, live: readonly Link[]): Link[] {
    const { volume: stored, names } = this;
    return pastLinks({
      stored,
      root,
      live,
      names,
      inodeNumbers: this.writes.keys(),
      versionsOf: (number) => this.versions(number),
    });
  }

  private liveInode(number: number, changes: readonly Dirent[] = []): Inode {
    const writes = inOrder(this.writes.get(number)?.filter(({ isRetired }) => !isRetired) ?? []);
    const lostWrites = this.scan.lostWrites.filter(
      ({ ino, version }) => ino === number && !writes.some((write) => write.version === version),
    );
    const last = writes.at(-1);
    if (!last && number === ROOT) return plainFolder({ number });
    if (!last) return lostInode(number, changes.length > 0 ? 'dir' : 'file', lostNewer(lostWrites[0])?.cause);

    const inode = this.attributesOf(last);
    const overlay = replay(writes.map((write) => changeOf(write)));
    const oldest = Math.min(overlay.span(inode.size).oldest, last.version);
    const doubt = lostNewer(lostWrites.find(({ version }) => version > oldest)) ?? this.ofAll;
    const changed = changes.findLast(({ mctime }) => mctime > 0);
    // Changing a folder writes only the entry, with the time.
    if (inode.type === 'dir' && changed && changed.version > last.version)
      return { ...inode, doubt, mtime: changed.mctime, ctime: changed.mctime };
    if (inode.type !== 'file') return { ...inode, doubt };

    const cause = lostWrites.at(0) ?? this.scan.scars.at(0);
    const gap = (start: number, end: number): Run =>
      !cause && Math.floor(start / PAGE_BYTES) === Math.floor(end / PAGE_BYTES)
        ? hole(start, end)
        : { kind: 'lost', length: end - start, cause };
    return { ...inode, doubt, runs: overlay.runs(inode.size, gap) };
  }

  private attributesOf(write: Write): Inode {
    const { ino: number, isize: size, uid, gid, mtime, atime, ctime, run } = write;
    const { type, mode } = fromPosixMode(write.mode);
    const metadata = { offset: write.at, length: RAW_INODE.size, checksum: 'holds' } as const;
    const inode = makeInode({
      number,
      type,
      mode,
      size,
      uid,
      gid,
      mtime,
      atime,
      ctime,
      metadata: [metadata],
    });
    if (inode.type !== 'symlink' && inode.type !== 'char' && inode.type !== 'block') return inode;
    const { order } = this.scan;
    const withData = unlessMalformed(() => {
      const data = smallFileBytes(this.volume, [run]);
      if (inode.type === 'symlink') return { ...inode, target: data };
      return {
        ...inode,
        rdev: linuxDevice(data.length === 2 ? uint16At(data, 0, order) : uint32At(data, 0, order)),
      };
    });
    return {
      ...(withData ?? { ...inode, unreadable: 'metadata' }),
      metadata: [metadata, ...placesOf([run])],
    };
  }

  /**
   * One write makes a node for each page, which follow each other and bear one time. mkfs.jffs2 also ends a node
   * where a block is full, and states the file's whole size from the first node on.
   */
  private versions(number: number): Inode[] {
    const writes = inOrder(this.writes.get(number) ?? []);
    const last = this.attributesOf(writes[writes.length - 1]);
    if (last.type !== 'file') return [last];
    const changes = writes.map((write, i): Change => {
      const next = writes.at(i + 1);
      const goesOn =
        next?.mtime === write.mtime &&
        next.run.length > 0 &&
        next.start === write.start + write.run.length &&
        (next.start % PAGE_BYTES === 0 || next.start < write.isize);
      return changeOf(write, this.attributesOf(write), !goesOn);
    });
    return versionsOf({ changes, created: 0, hasGaps: gapsIn(changes.map(({ order }) => order)) });
  }
}

export function readJffs2(volume: Volume, { deleted }: ReadOptions): FileSystem {
  const jffs2 = new Jffs2(volume);
  const { root, links } = jffs2.live();
  const { length, scars } = jffs2.scan;
  return {
    type: 'jffs2',
    stored: volume,
    length,
    root,
    links: deleted ? links.concat(jffs2.past(root, links)) : links,
    findings: scars.length > 0 ? [finding('records-lost', { format: 'JFFS2', count: scars.length })] : [],
  };
}
