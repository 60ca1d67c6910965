/** From inodes and links to entries with paths. It trusts nothing: a loop or a lost folder costs only what it holds. */
import { uint8ArrayToHex } from 'uint8array-extras';
import { utf8Bytes } from '../binary/text';
import { type Doubt, type FileSystem, type Inode, type Link, plainFolder } from '../formats/model/files';
import { LIMITS } from '../limits';
import type { Volume } from '../volume';
import { inherited, INTACT, judgeDoubt, metadataJudge, worst } from './judge';
import { nameOf, textOf } from './names';
import type { Entry, Judgement } from './types';

interface Folder {
  /** Without the final "/", so empty for the root. */
  readonly path: string;
  readonly passesOn: Judgement;
}

const LOST_PATH: Judgement = { verdict: 'doubtful', damaged: [], reason: 'lost-path' };
const LOST_AND_FOUND: Folder = { path: '/lost+found', passesOn: LOST_PATH };

class Tree {
  readonly entries: Entry[] = [];
  private readonly folders = new Map<Inode, Folder>();
  private readonly linkToFolder = new Map<Inode, Link>();
  private readonly added = new Set<Link>();
  private readonly livePaths = new Set<string>();
  /** One doubt may hang over every file, and its cause is looked up once. */
  private readonly doubts = new Map<Doubt, Judgement>();
  private readonly judgeMetadata: ReturnType<typeof metadataJudge>;
  private hasStrays = false;

  constructor(
    private readonly stored: Volume,
    root: Inode,
  ) {
    this.judgeMetadata = metadataJudge(stored);
    this.folders.set(root, { path: '', passesOn: INTACT });
    this.entries.push(this.entryOf(root, '/', INTACT));
  }

  /** Live links come first and on their own, so that no live entry lies in a deleted folder. */
  addAll(links: readonly Link[], areLive: boolean): void {
    for (const link of links) {
      if (link.inode.type === 'dir' && !this.linkToFolder.has(link.inode))
        this.linkToFolder.set(link.inode, link);
    }
    for (const link of links) {
      this.addFoldersAbove(link, areLive);
      this.add(link);
    }
    if (areLive && this.hasStrays && !this.livePaths.has(LOST_AND_FOUND.path)) {
      this.entries.push(this.entryOf(plainFolder(), LOST_AND_FOUND.path, LOST_PATH));
    }
  }

  /** Climbs until a folder has its place, has no name, or comes round again. */
  private addFoldersAbove({ parent }: Link, areLive: boolean): void {
    const chain = new Set<Inode>();
    for (
      let at = parent;
      at && !this.folders.has(at) && !chain.has(at);
      at = this.linkToFolder.get(at)?.parent
    ) {
      chain.add(at);
    }
    for (const folder of [...chain].reverse()) {
      const past = areLive ? undefined : ({ state: 'deleted', reason: 'orphaned' } as const);
      const name = utf8Bytes(`#${folder.number ?? this.folders.size}`);
      this.add(this.linkToFolder.get(folder) ?? { name, inode: folder, metadata: [], past });
    }
  }

  private add(link: Link): void {
    if (this.added.has(link)) return;
    this.added.add(link);
    const { inode, past } = link;
    const parent = link.parent && this.folders.get(link.parent);
    const folder = parent && parent.path.length < LIMITS.pathLength ? parent : LOST_AND_FOUND;
    this.hasStrays ||= folder === LOST_AND_FOUND;

    const { text, raw } = nameOf(link.name);
    const wanted = `${folder.path}/${text}`;
    const path = past ? wanted : this.claim(wanted);
    const route = worst(this.judgeMetadata(link.metadata), this.judge(link.doubt), folder.passesOn);
    const isLoop = inode.type === 'dir' && this.folders.has(inode);
    if (inode.type === 'dir' && !isLoop) this.folders.set(inode, { path, passesOn: inherited(route) });

    const basis: Judgement = isLoop ? { verdict: 'damaged', damaged: [], reason: 'loop' } : route;
    const rawName = path === wanted ? raw : uint8ArrayToHex(link.name);
    this.entries.push(this.entryOf(inode, path, basis, { rawName, past }));
  }

  /** Only damage gives a folder two entries of one name. */
  private claim(wanted: string): string {
    const path = this.livePaths.has(wanted) ? `${wanted}~${this.livePaths.size}` : wanted;
    if (this.livePaths.has(path)) return this.claim(path);
    this.livePaths.add(path);
    return path;
  }

  private judge(doubt: Doubt | undefined): Judgement {
    if (!doubt) return INTACT;
    const judgement = this.doubts.get(doubt) ?? judgeDoubt(this.stored, doubt);
    this.doubts.set(doubt, judgement);
    return judgement;
  }

  private entryOf(
    inode: Inode,
    path: string,
    route: Judgement,
    { rawName, past }: Pick<Link, 'past'> & Pick<Entry, 'rawName'> = {},
  ): Entry {
    const { type, size, mode, uid, gid, mtime, atime, ctime, nlink, rdev, metadata, doubt } = inode;
    const unreadable =
      inode.unreadable ?? (size > LIMITS.fileBytes && type === 'file' ? 'absurd-size' : undefined);
    const target = inode.target && textOf(inode.target);
    const xattrs = inode.xattrs?.map(({ name, value }) => [textOf(name).text, uint8ArrayToHex(value)]);
    return {
      path,
      rawName,
      type,
      state: past?.state ?? 'live',
      past: past && { reason: past.reason, version: past.version },
      inode: inode.number,
      size,
      mode,
      uid,
      gid,
      mtime,
      atime,
      ctime,
      nlink,
      rdev,
      target: target?.text,
      rawTarget: target?.raw,
      xattrs: xattrs?.length ? Object.fromEntries(xattrs) : undefined,
      runs: type === 'file' ? (unreadable && unreadable !== 'metadata' ? [] : (inode.runs ?? [])) : undefined,
      basis: worst(
        unreadable ? { verdict: 'damaged', damaged: [], reason: unreadable } : INTACT,
        this.judgeMetadata(metadata),
        this.judge(doubt),
        route,
      ),
    };
  }
}

/** With "/" as the lowest character, all that a folder holds comes right after it. */
function inPathOrder(entries: Entry[]): Entry[] {
  const keyed = entries.map((entry) => ({ entry, key: entry.path.replaceAll('/', '\0') }));
  const byVersion = (a: Entry, b: Entry) => (a.past?.version ?? 0) - (b.past?.version ?? 0);
  keyed.sort((a, b) => (a.key === b.key ? byVersion(a.entry, b.entry) : a.key < b.key ? -1 : 1));
  return keyed.map(({ entry }) => entry);
}

export function entriesOf({ stored, root, links }: FileSystem): Entry[] {
  const tree = new Tree(stored, root);
  tree.addAll(
    links.filter(({ past }) => !past),
    true,
  );
  const live = tree.entries.splice(0);
  tree.addAll(
    links.filter(({ past }) => past),
    false,
  );
  return [...inPathOrder(live), ...inPathOrder(tree.entries)];
}
