import type { EntryFacts } from './types';

/** Field by field, since a rest or a double spread would make each of 100,000 entries a dictionary of ten times the size. */
export function factsOf(entry: EntryFacts): EntryFacts {
  const { path, rawName, type, state, past, inode, size, mode, uid, gid } = entry;
  const { mtime, atime, ctime, nlink, rdev, target, rawTarget, xattrs } = entry;
  // prettier-ignore
  return {
    path, rawName, type, state, past, inode, size, mode, uid, gid,
    mtime, atime, ctime, nlink, rdev, target, rawTarget, xattrs,
  };
}
