/** The file table. Entry n describes file n, or holds the rest of another entry's long name. */
import { bytes, type Parsed, struct, u16, u32, u8 } from '../../../binary/struct';
import { beforeNul } from '../../../binary/text';
import { fromPosixMode, type Inode, type Metadata } from '../../model/files';

export const FID = { root: 0, table: 1, lostAndFound: 4, firstFile: 6 };
/** In `efid` or `pfid`. A deleted file loses its `pfid`, and keeps the rest until its entry is used again. */
const NONE = 0xffff;
const EXTENSION = 0x8000;

const LINKS = { efid: u16, pfid: u16 };
export const FTABLE_FILE = struct('etfs_ftable_file', {
  ...LINKS,
  mode: u32,
  uid: u32,
  gid: u32,
  atime: u32,
  mtime: u32,
  ctime: u32,
  size: u32,
  name: bytes(32),
});
const FTABLE_EXTNAME = struct('etfs_ftable_extname', { ...LINKS, name: bytes(59), type: u8 });

export type TableEntry = Parsed<typeof FTABLE_FILE>;

export const describesFile = ({ efid }: TableEntry): boolean => efid < EXTENSION;
export const extendsName = ({ efid }: TableEntry): boolean => efid === EXTENSION;
export const isDeleted = ({ pfid }: TableEntry): boolean => pfid === NONE;

/** Whether each entry is a file's, a name's or blank, and some are a named file's. */
export function looksLikeTable(page: Uint8Array): boolean {
  let files = 0;
  for (let at = 0; at < page.length; at += FTABLE_FILE.size) {
    const entry = FTABLE_FILE.read(page, at);
    if (!describesFile(entry)) {
      if (entry.efid !== EXTENSION && entry.efid !== NONE) return false;
    } else if (entry.mode >> 12 === 0 || entry.mode > 0xffff) return false;
    else if (entry.name[0] >= 0x20) files++;
  }
  return files > 0;
}

/** The whole name of file `fid`. `isWhole` is false if the entry with its rest is lost. */
export function nameOf(fid: number, entry: TableEntry, storedAt: (fid: number) => Uint8Array | undefined) {
  const name = beforeNul(entry.name);
  if (entry.efid === 0) return { name, isWhole: true };
  const stored = storedAt(entry.efid);
  const rest = stored && FTABLE_EXTNAME.read(stored);
  if (rest?.efid !== EXTENSION || (rest.pfid !== fid && rest.pfid !== NONE)) return { name, isWhole: false };
  return { name: Uint8Array.of(...name, ...beforeNul(rest.name)), isWhole: true };
}

export function inodeOf(number: number, entry: TableEntry, metadata: readonly Metadata[]): Inode {
  const { size, uid, gid, mtime, atime, ctime } = entry;
  return { number, ...fromPosixMode(entry.mode), size, uid, gid, mtime, atime, ctime, metadata };
}
