import { unlessMalformed } from '../../binary/malformed';
import { beforeNul } from '../../binary/text';
import type { ByteSource } from '../../source';
import type { Run } from '../../volume';
import { smallFileBytes } from '../compression/units';
import type { Inode, Metadata } from './files';

/** For formats that store a link's target as its content. Any other inode is given back as it is. */
export function withTarget(stored: ByteSource, inode: Inode): Inode {
  const { type, runs = [], metadata } = inode;
  if (type !== 'symlink') return inode;
  const target = unlessMalformed(() => smallFileBytes(stored, runs));
  if (!target) return { ...inode, unreadable: 'metadata' };
  return { ...inode, target: beforeNul(target), metadata: [...metadata, ...placesOf(runs)] };
}

/** The stored bytes of content that counts as metadata. */
export function placesOf(runs: readonly Run[]): Metadata[] {
  return runs.flatMap((run) => {
    if (!('offset' in run)) return [];
    return {
      offset: run.offset,
      length: run.kind === 'decoded' ? run.storedLength : run.length,
      checksum: run.checksum,
    };
  });
}
