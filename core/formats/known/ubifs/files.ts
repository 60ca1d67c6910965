import { uint8ArrayToBase64 } from 'uint8array-extras';
import { alignUp } from '../../../binary/bytes';
import { utf8Bytes } from '../../../binary/text';
import { finding } from '../../../findings';
import type { Run, Volume } from '../../../volume';
import {
  type FileSystem,
  type Inode,
  type Link,
  lostInode,
  makeInode,
  plainFolder,
  type ReadOptions,
} from '../../model/files';
import { type Change, type FileLog, gapsIn, hole, lost, replay, versionsOf } from '../../model/history';
import { groupBy, type NameRecord, numberAsName, pastLinks, standingNames } from '../../model/names-in-log';
import { blockOffset, type EntryLeaf, type InodeLeaf, type Leaf } from './leaves';
import { Media } from './media';
import { BLOCK_BYTES } from './nodes';
import { readState, type State } from './state';

const ROOT = 1;

const isInode = (leaf: Leaf): leaf is InodeLeaf => leaf.kind === 'inode';

function nameOf(leaf: EntryLeaf): NameRecord & { leaf: EntryLeaf } {
  const { inum, name, target, offset, length } = leaf;
  return { parent: inum, name, target, metadata: [{ offset, length, checksum: 'holds' }], leaf };
}

const namesAmong = (leaves: readonly Leaf[], kind: EntryLeaf['kind']) =>
  leaves.filter((leaf): leaf is EntryLeaf => leaf.kind === kind).map(nameOf);

/** A data node replaces its whole block. A truncation removes whole blocks, and writes the last one anew. */
function changeOf(leaf: Leaf): Change {
  const order = leaf.sqnum;
  if (leaf.kind === 'truncation') return { order, cut: alignUp(leaf.size, BLOCK_BYTES) };
  if (leaf.kind !== 'data') return { order };
  return { order, write: { start: blockOffset(leaf), runs: [leaf.run, hole(leaf.run.length, BLOCK_BYTES)] } };
}

const endOfData = (leaf: Leaf) =>
  leaf.kind === 'data' && leaf.run.kind !== 'lost' ? blockOffset(leaf) + leaf.run.length : 0;

class LiveTree {
  private readonly leaves: Map<number, Leaf[]>;
  private readonly inodes = new Map<number, Inode | undefined>();
  private readonly journaled: Set<Leaf>;
  private readonly inodeLeaves = new Map<number, InodeLeaf>();

  constructor(private readonly state: State) {
    this.leaves = groupBy(state.leaves, ({ inum }) => inum);
    for (const leaf of state.leaves) if (isInode(leaf)) this.inodeLeaves.set(leaf.inum, leaf);
    this.journaled = new Set(state.leaves.slice(state.journalStart));
  }

  read(): { root: Inode; links: Link[] } {
    const { state } = this;
    const root = this.inode(ROOT) ?? lostInode(ROOT, 'dir');
    this.inodes.set(ROOT, root);
    const names = standingNames(namesAmong(state.leaves, 'entry')).filter(({ parent, target, leaf }) => {
      const isGone = (inum: number) => this.inodeLeaf(inum)?.inode.nlink === 0;
      return !isGone(parent) && !isGone(target) && !(leaf.isGuess && !this.inodeLeaf(target));
    });
    const parents = new Set(names.map(({ parent }) => parent));
    const inodeOf = (number: number) => {
      const inode =
        this.inode(number) ?? (parents.has(number) ? lostInode(number, 'dir') : this.remains(number));
      this.inodes.set(number, inode);
      return inode;
    };
    const links = names.map(({ parent, name, target, metadata, leaf }): Link => ({
      parent: inodeOf(parent),
      name: this.inodeLeaf(parent)?.isEncrypted
        ? utf8Bytes(uint8ArrayToBase64(name, { urlSafe: true }))
        : name,
      inode: inodeOf(target),
      metadata,
      doubt: state.doubtOfName(leaf),
    }));
    const named = new Set([ROOT, ...names.map(({ target }) => target)]);
    for (const [number, leaves] of this.leaves) {
      if (named.has(number)) continue;
      const own = this.inodeLeaf(number);
      const isIndexed = leaves.some(({ kind, isGuess }) => kind === 'data' && !isGuess);
      if (own ? own.inode.nlink && !own.value : isIndexed && state.lossCount > 0)
        links.push({ name: numberAsName(number), inode: inodeOf(number), metadata: [] });
    }
    return { root, links };
  }

  private inodeLeaf(inum: number): InodeLeaf | undefined {
    return this.inodeLeaves.get(inum);
  }

  private inode(inum: number): Inode | undefined {
    if (this.inodes.has(inum)) return this.inodes.get(inum);
    const { state } = this;
    const [leaves = [], own] = [this.leaves.get(inum), this.inodeLeaf(inum)];
    if (!own) return undefined;
    const xattrs = standingNames(namesAmong(leaves, 'xattr')).flatMap(({ name, target }) => {
      const value = this.inodeLeaf(target)?.value;
      return value ? { name, value } : [];
    });
    const guess = own.isGuess ? own : leaves.find(({ isGuess, kind }) => isGuess && kind === 'data');
    const doubt = guess ? state.guessed(guess) : state.doubtOfInode(inum);
    const inode = makeInode({ ...own.inode, xattrs, doubt });
    if (inode.type !== 'file') return inode;

    const size = Math.max(inode.size, state.isDirty ? this.sizeByJournal(leaves) : 0);
    const gap = (start: number, end: number): Run => {
      const loss = state.lossAround(inum, start, end);
      return loss ? { kind: 'lost', length: end - start, cause: loss.cause } : hole(start, end);
    };
    return makeInode({ ...inode, size, runs: replay(leaves.map(changeOf)).runs(size, gap) });
  }

  /** A file whose inode is lost, as far as its data reaches. */
  private remains(inum: number): Inode {
    const leaves = this.leaves.get(inum) ?? [];
    const size = leaves.reduce((end, leaf) => Math.max(end, endOfData(leaf)), 0);
    return { ...lostInode(inum, 'file'), size, runs: replay(leaves.map(changeOf)).runs(size, lost) };
  }

  /** An append that was synced writes its data and not yet its inode. Linux then takes the size from the data. */
  private sizeByJournal(leaves: readonly Leaf[]): number {
    return leaves
      .filter((leaf) => this.journaled.has(leaf))
      .reduce((size, leaf) => (leaf.kind === 'truncation' ? leaf.size : Math.max(size, endOfData(leaf))), 0);
  }
}

/** A write leaves its inode before or after its data, so a version may end at either. */
function changesOf(leaves: readonly Leaf[], inode = leaves.find(isInode)?.inode): Change[] {
  let size = 0;
  const first = leaves.find(isInode);
  return leaves.map((leaf, i) => {
    const next = leaves.at(i + 1);
    if (leaf.kind === 'inode') [inode, size] = [leaf.inode, leaf.inode.size];
    size = leaf.kind === 'truncation' ? leaf.size : Math.max(size, endOfData(leaf));
    const goesOn = next?.kind === 'data' && (leaf.kind !== 'data' || next.word > leaf.word);
    // mkfs.ubifs writes a file's only inode right after its data, which leaves out any zeros at the end.
    const isUnborn =
      next === first &&
      first?.sqnum === leaf.sqnum + 1 &&
      leaves.at(i + 2)?.kind !== 'data' &&
      first.inode.size >= size;
    return { ...changeOf(leaf), inode: inode && { ...inode, size }, endsVersion: !goesOn && !isUnborn };
  });
}

/** Linux may write an unlinked inode once more, emptied, as it forgets it. No program left the file so. */
function withoutEviction(leaves: readonly Leaf[]): readonly Leaf[] {
  const [before, last] = leaves.filter(isInode).slice(-2);
  return before?.inode.nlink === 0 && last?.inode.size === 0
    ? leaves.filter((leaf) => leaf !== last)
    : leaves;
}

/** Garbage collection may erase a deleted file's inode before its data. Its end is then only a guess. */
function fromDataAlone(number: number, leaves: readonly Leaf[], hasGaps: FileLog['hasGaps']): Inode[] {
  const changes = changesOf(leaves, plainFolder({ number, type: 'file', mode: 0 }));
  return versionsOf({ changes, created: 0, hasGaps })
    .filter(({ size }) => size > 0)
    .map((inode) => ({ ...inode, doubt: { reason: 'erased-between' } }));
}

/**
 * An inode that loses its last name is written right after the entries that take it away, and so keeps that name
 * when the rest is erased. Unlinking writes one emptied entry. Renaming over it writes its name anew before that.
 */
function namesInScan(leaves: readonly Leaf[]): NameRecord[] {
  const following = (i: number, steps: number) =>
    leaves[i + steps]?.sqnum === leaves[i]?.sqnum + steps ? leaves[i + steps] : undefined;
  return leaves.flatMap((leaf, i): NameRecord[] => {
    if (leaf.kind !== 'entry') return [];
    const isRename = following(i, 1)?.kind === 'entry';
    const isUnlink = leaf.target === 0 && following(i, -1)?.kind !== 'entry';
    const gone = (isRename || isUnlink) && following(i, isRename ? 2 : 1);
    return gone && gone.kind === 'inode' && gone.inode.nlink === 0
      ? [{ ...nameOf(leaf), target: gone.inum }, nameOf(leaf)]
      : [nameOf(leaf)];
  });
}

function readPast(media: Media, root: Inode, live: readonly Link[]): Link[] {
  const { leaves, sqnums } = media.scan();
  const groups = groupBy(
    leaves.filter(({ kind }) => kind !== 'entry' && kind !== 'xattr'),
    ({ inum }) => inum,
  );
  const hasGaps = gapsIn(sqnums);
  return pastLinks({
    stored: media.stored,
    root,
    live,
    names: namesInScan(leaves),
    inodeNumbers: groups.keys(),
    versionsOf(inum) {
      const own = withoutEviction(groups.get(inum) ?? []);
      const last = own.findLast(isInode);
      if (!last) return fromDataAlone(inum, own, hasGaps);
      if (last.value) return [];
      return last.inode.type === 'file'
        ? versionsOf({ changes: changesOf(own), created: last.created, hasGaps })
        : [last.inode];
    },
  });
}

export function readUbifs(volume: Volume, { deleted, withLeftovers }: ReadOptions): FileSystem {
  const media = new Media(volume, withLeftovers);
  const state = readState(media);
  const { root, links } = new LiveTree(state).read();
  return {
    type: 'ubifs',
    stored: media.stored,
    length: media.length,
    root,
    links: deleted ? links.concat(readPast(media, root, links)) : links,
    findings:
      state.lossCount > 0 ? [finding('records-lost', { format: 'UBIFS', count: state.lossCount })] : [],
  };
}
