/**
 * What a reader of a file system or container gives: inodes, and the links that name them. It says only where bytes
 * are stored and what their checksums say. Paths, loops, odd names and verdicts are left to core/files.
 */
import type { Finding } from '../../findings';
import type { Extent, Run, Volume } from '../../volume';

export type EntryType = 'file' | 'dir' | 'symlink' | 'char' | 'block' | 'fifo' | 'socket';

/** Stored bytes that describe a file, such as its inode or its directory entry. */
export interface Metadata extends Extent {
  readonly checksum?: 'holds' | 'fails';
  /** They have a code of their own, which undid a flip. */
  readonly wasCorrected?: boolean;
  /** Where they lie, if not in the file system's `stored` volume: in its spare, say. */
  readonly within?: Volume;
}

/** Why what was read may not be the newest state. */
export interface Doubt {
  readonly reason:
    | 'lost-newer' // Something that cannot be read may have changed it.
    | 'lost-index' // It was found by a scan, so it may have been deleted or replaced.
    | 'lost-path' // Its name, or that of a folder above it, is lost or unsound.
    | 'lost-attributes' // Its owner or its extended attributes cannot be read.
    | 'failed-checksum' // A checksum of the whole file system fails, and nothing shows where.
    | 'erased-between'; // Of a past version: a newer piece of it may have been erased since.
  /** The bytes that cannot be read. */
  readonly cause?: Metadata;
}

export interface Inode {
  readonly number?: number;
  readonly type: EntryType;
  readonly size: number;
  /** The low 12 bits. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** Whole seconds, like the next two. */
  readonly mtime: number;
  readonly atime?: number;
  readonly ctime?: number;
  readonly nlink?: number;
  readonly rdev?: readonly [major: number, minor: number];
  readonly target?: Uint8Array;
  readonly xattrs?: readonly { readonly name: Uint8Array; readonly value: Uint8Array }[];
  /**
   * A file's bytes, over the `stored` volume. Their lengths add up to `size`. A decoded run's `codec` is a method of
   * core/formats/compression. It is unpacked only when the file is read, and counts as lost if that fails. So a codec
   * with a checksum of its own, like zlib, can claim `checksum: 'holds'` beforehand.
   */
  readonly runs?: readonly Run[];
  /** All that its attributes and its list of runs were read from. If any of it is unsound, the entry is damaged. */
  readonly metadata: readonly Metadata[];
  readonly doubt?: Doubt;
  /** Why its content cannot be given, such as "encrypted". The entry is then damaged. */
  readonly unreadable?: string;
}

/** Why a link is not part of the live tree. */
export interface Past {
  readonly state: 'deleted' | 'earlier';
  readonly reason: 'unlinked' | 'replaced' | 'orphaned' | 'overwritten' | 'truncated' | 'appended';
  /** Of an earlier version: 1 for the oldest that is left. */
  readonly version?: number;
}

export interface Link {
  /** The very object that is the `root`, or the `inode` of another link. Without one, it goes to /lost+found. */
  readonly parent?: Inode;
  readonly name: Uint8Array;
  readonly inode: Inode;
  readonly metadata: readonly Metadata[];
  readonly doubt?: Doubt;
  readonly past?: Past;
}

/** A reader goes on past whatever is malformed, and marks what depends on it. It throws only if it can read nothing. */
export interface FileSystem {
  /** As files.json names it, such as "ubifs". */
  readonly type: string;
  /** What runs and metadata lie in: mostly the volume that was read. */
  readonly stored: Volume;
  /** How much of the volume it takes. Other content is looked for after that. */
  readonly length: number;
  readonly root: Inode;
  /** In any order. */
  readonly links: readonly Link[];
  readonly findings?: readonly Finding[];
  /** For a container: its files are images, in which more content is looked for. */
  readonly holdsImages?: boolean;
}

export interface ReadOptions {
  /** Also gives deleted files and earlier versions. */
  readonly deleted?: boolean;
  /** Starts with the bytes of the volume, and goes on with whole blocks that were once, or may be, part of it. */
  readonly withLeftovers?: Volume;
}

/** A named volume inside another, as in UBI. */
export interface InnerVolume extends Pick<ReadOptions, 'withLeftovers'> {
  readonly name: string;
  readonly id: number;
  readonly type: 'static' | 'dynamic';
  readonly volume: Volume;
}

export interface InnerVolumes {
  /** How much of the outer volume they take. */
  readonly length: number;
  readonly volumes: readonly InnerVolume[];
  readonly findings: readonly Finding[];
}

const TYPE_OF_MODE: Record<number, EntryType | undefined> = {
  0o01: 'fifo',
  0o02: 'char',
  0o04: 'dir',
  0o06: 'block',
  0o10: 'file',
  0o12: 'symlink',
  0o14: 'socket',
};

/** Splits a POSIX `st_mode`. An unknown type counts as a file. */
export function fromPosixMode(mode: number): Pick<Inode, 'type' | 'mode'> {
  return { type: TYPE_OF_MODE[(mode >> 12) & 0xf] ?? 'file', mode: mode & 0o7777 };
}

/** Linux's 32-bit device number: the minor's low 8 bits, 12 bits of major, then the rest of the minor. */
export function linuxDevice(stored: number): Inode['rdev'] {
  return [(stored >>> 8) & 0xfff, (stored & 0xff) | ((stored >>> 12) & 0xfff00)];
}

/** Gives an inode every field. V8 then copies it quickly and keeps it small, which counts with 100,000 files. */
export function makeInode(from: Inode): Inode {
  return {
    number: from.number,
    type: from.type,
    size: from.size,
    mode: from.mode,
    uid: from.uid,
    gid: from.gid,
    mtime: from.mtime,
    atime: from.atime,
    ctime: from.ctime,
    nlink: from.nlink,
    rdev: from.rdev,
    target: from.target,
    xattrs: from.xattrs,
    runs: from.runs,
    metadata: from.metadata,
    doubt: from.doubt,
    unreadable: from.unreadable,
  };
}

/** A folder of which the file system stores no attributes. */
export function plainFolder(more: Partial<Inode> = {}): Inode {
  return makeInode({ type: 'dir', size: 0, mode: 0o755, uid: 0, gid: 0, mtime: 0, metadata: [], ...more });
}

/** Stands in for an inode that a name leads to, and that cannot be read. */
export function lostInode(number: number | undefined, type: EntryType, cause?: Metadata): Inode {
  return plainFolder({ number, type, mode: 0, unreadable: 'metadata', metadata: cause ? [cause] : [] });
}
