/** Containers hold a few files, named by whole paths. */
import { utf8Bytes } from '../../binary/text';
import type { Run, Volume } from '../../volume';
import type { Checksum } from './checksum';
import { type FileSystem, type Inode, type Link, type Metadata, plainFolder } from './files';

const SLASH = 0x2f;

export interface Member {
  readonly path: string | Uint8Array;
  readonly inode: Inode;
}

export function plainFile(runs: readonly Run[], more: Partial<Inode> = {}): Inode {
  const size = runs.reduce((sum, { length }) => sum + length, 0);
  return plainFolder({ type: 'file', mode: 0o644, size, runs, ...more });
}

/** What a checksum says, as a run or as metadata takes it. */
export function stateOf(checksum: Checksum | undefined): Metadata['checksum'] {
  return checksum?.state === 'holds' || checksum?.state === 'fails' ? checksum.state : undefined;
}

function partsOf(path: Member['path']): Uint8Array[] {
  const bytes = typeof path === 'string' ? utf8Bytes(path) : path;
  const cuts = [-1, ...[...bytes.keys()].filter((i) => bytes[i] === SLASH), bytes.length];
  const parts = cuts.slice(1).map((end, i) => bytes.subarray(cuts[i] + 1, end));
  return parts.filter((part) => part.length > 1 || (part.length === 1 && part[0] !== '.'.charCodeAt(0)));
}

/** Folders that only appear in paths are made up. Of two members with one path, the later counts. */
export function treeOfMembers(members: readonly Member[]): Pick<FileSystem, 'root' | 'links'> {
  const keyOf = (parts: Uint8Array[]) => parts.map((part) => part.join()).join('/');
  const named = new Map(
    members
      .map(({ path, inode }) => ({ parts: partsOf(path), inode }))
      .map((each) => [keyOf(each.parts), each]),
  );
  const stated = named.get('')?.inode;
  const root = stated?.type === 'dir' ? stated : plainFolder();
  const links: Link[] = [];
  // The map grows as it is walked, by the folders that are made up.
  for (const { parts, inode } of named.values()) {
    if (parts.length === 0) continue;
    const above = parts.slice(0, -1);
    if (above.length > 0 && !named.has(keyOf(above)))
      named.set(keyOf(above), { parts: above, inode: plainFolder() });
    const parent = above.length === 0 ? root : named.get(keyOf(above))?.inode;
    links.push({
      parent: parent?.type === 'dir' ? parent : undefined,
      name: parts[parts.length - 1],
      inode,
      metadata: [],
    });
  }
  return { root, links };
}

/** One whose files are images, in which more content is looked for. */
export function container(
  type: string,
  stored: Volume,
  length: number,
  members: readonly Member[],
): FileSystem {
  return {
    type,
    stored,
    length: Math.min(length, stored.size),
    ...treeOfMembers(members),
    holdsImages: true,
  };
}
