/** For file systems that log directory entries apart from inodes, as JFFS2 and UBIFS do. */
import { utf8Bytes } from '../../binary/text';
import type { Volume } from '../../volume';
import { type Doubt, type Inode, type Link, type Metadata, type Past, plainFolder } from './files';
import { earlierLinks } from './history';

/** A record that gives a name to an inode. With a `target` of 0 it takes the name away. */
export interface NameRecord {
  readonly parent: number;
  readonly name: Uint8Array;
  readonly target: number;
  readonly metadata: readonly Metadata[];
  readonly doubt?: Doubt;
}

const nameKey = ({ parent, name }: NameRecord): string =>
  `${parent}/${Reflect.apply(String.fromCharCode, undefined, name)}`;

/** Of records in their order, the last for each name, unless that removes it. */
export function standingNames<Name extends NameRecord>(records: readonly Name[]): Name[] {
  const last = new Map(records.map((record) => [nameKey(record), record]));
  return [...last.values()].filter(({ target }) => target !== 0);
}

/** Node 20 has no `Map.groupBy`. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export const numberAsName = (number: number): Uint8Array => utf8Bytes(`#${number}`);

export interface Log {
  readonly stored: Volume;
  readonly root: Inode;
  readonly live: readonly Link[];
  /** Every one that is still on the chip, oldest first. */
  readonly names: readonly NameRecord[];
  readonly inodeNumbers: Iterable<number>;
  /** An inode's states, oldest first. None for one that is no file or folder of its own. */
  versionsOf(number: number): Inode[];
}

/** The last name of each inode, and what became of that name. */
function lastNames(names: readonly NameRecord[]) {
  const ofInode = new Map<number, { record: NameRecord; reason: Past['reason'] }>();
  const holders = new Map<string, number>();
  for (const record of names) {
    const key = nameKey(record);
    const former = ofInode.get(holders.get(key) ?? 0);
    if (former && record.target !== 0 && nameKey(former.record) === key) former.reason = 'replaced';
    holders.set(key, record.target);
    if (record.target !== 0) ofInode.set(record.target, { record, reason: 'unlinked' });
  }
  return ofInode;
}

/** Deleted files under their last names, and the earlier versions of all files. */
export function pastLinks({ stored, root, live, names, inodeNumbers, versionsOf }: Log): Link[] {
  const liveLinks = new Map(live.map((link) => [link.inode.number, link]));
  const inodes = new Map([root, ...live.map(({ inode }) => inode)].map((inode) => [inode.number, inode]));
  const versions = new Map([...inodeNumbers].map((number) => [number, versionsOf(number)]));
  const inodeOf = (number: number) => {
    const inode = inodes.get(number) ?? versions.get(number)?.at(-1) ?? plainFolder({ number });
    inodes.set(number, inode);
    return inode;
  };

  const named = lastNames(names);
  return [...versions].flatMap(([number, states]) => {
    if (states.length === 0 || number === root.number) return [];
    const standing = liveLinks.get(number);
    if (standing) return standing.inode.type === 'file' ? earlierLinks(stored, standing, states) : [];
    const { record, reason = 'orphaned' } = named.get(number) ?? {};
    const link: Link = {
      parent: record && inodeOf(record.parent),
      name: record?.name ?? numberAsName(number),
      inode: inodeOf(number),
      metadata: record?.metadata ?? [],
      past: { state: 'deleted', reason },
    };
    return [link, ...(link.inode.type === 'file' ? earlierLinks(stored, link, states.slice(0, -1)) : [])];
  });
}
