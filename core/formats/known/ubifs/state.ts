/** The leaves that count now: the index's, then the journal's, with stand-ins for those that are lost. */
import { firstIndexWhere } from '../../../input/gaps';
import type { Doubt } from '../../model/files';
import { readJournal, type Scar } from './journal';
import { compareKeys, type Key, KEY_TYPE_SHIFT, type Leaf } from './leaves';
import type { Media } from './media';
import { BLOCK_BYTES, NODE } from './nodes';
import { type Loss, readIndex } from './tree';

const MASTER_DIRTY = 1;

export interface State {
  /** For each key, later ones replace earlier ones. */
  readonly leaves: Leaf[];
  /** Those of `leaves` from this index on come from the journal. */
  readonly journalStart: number;
  /** It was not unmounted, so a file's data may reach past the size that its inode states. */
  readonly isDirty: boolean;
  /** Losses that may hide a name or a change. */
  readonly lossCount: number;
  /** The doubt over a leaf that is a guess. */
  guessed(leaf: Leaf): Doubt;
  /** Why an inode may not be as its leaves say. */
  doubtOfInode(inum: number): Doubt | undefined;
  /** Why a name that a folder has may be gone. */
  doubtOfName(leaf: Leaf): Doubt | undefined;
  /** The lost part of the index that would have said whether a file has a block there. */
  lossAround(inum: number, start: number, end: number): Loss | undefined;
}

const dataKey = (inum: number, offset: number): Key => ({
  inum,
  word: NODE.data * 2 ** KEY_TYPE_SHIFT + Math.floor(offset / BLOCK_BYTES),
});

function firstOverlap(losses: readonly Loss[], from: Key, to: Key): Loss | undefined {
  const loss = losses[firstIndexWhere(losses, (each) => compareKeys(each.to, from) >= 0)];
  return loss && compareKeys(loss.from, to) <= 0 ? loss : undefined;
}

function lostBlock({ inum, word }: Key, { offset, length }: Scar, sqnum = 0): Leaf {
  const run = { kind: 'lost', length: BLOCK_BYTES, cause: { offset, length } } as const;
  return { kind: 'data', inum, word, sqnum, offset, length, run };
}

/** What a scan offers in the place of lost leaves. An old copy of a block is never passed off as the new one. */
function standIns(media: Media, losses: readonly Loss[]): Leaf[] {
  const isBlock = ({ isLeaf, from }: Loss) => isLeaf && from.word >>> KEY_TYPE_SHIFT === NODE.data;
  const isInLostLeb = ({ cause }: Loss) =>
    !!cause && media.has(cause.offset, 1) && media.stored.origin(cause.offset, 1)[0].kind === 'lost';
  const blocks = losses.flatMap((loss) =>
    isBlock(loss) && loss.cause ? lostBlock(loss.from, loss.cause) : [],
  );
  if (losses.every((loss) => isBlock(loss) && !isInLostLeb(loss))) return blocks;

  const found = media.scan().leaves.flatMap((leaf) => {
    const isCut = leaf.kind === 'truncation';
    const loss = firstOverlap(losses, leaf, isCut ? { inum: leaf.inum, word: Infinity } : leaf);
    if (!loss || (isCut && loss.isLeaf)) return [];
    // A block whose UBI header is lost still has the very node, at the place that the index names.
    const { offset = -1, length } = loss.cause ?? {};
    const isExact =
      loss.isLeaf &&
      isInLostLeb(loss) &&
      (leaf.offset - offset) % media.lebSize === 0 &&
      leaf.length === length;
    if (isExact) return leaf;
    return isBlock(loss) ? [] : { ...leaf, isGuess: true };
  });
  return [...blocks, ...found.filter(({ isGuess }) => isGuess), ...found.filter(({ isGuess }) => !isGuess)];
}

export function readState(media: Media): State {
  const master = media.master();
  const { leaves: indexed, losses } = readIndex(media, master);
  const committed = master ? indexed.reduce((newest, { sqnum }) => Math.max(newest, sqnum), 0) : Infinity;
  const journal = readJournal(media, master, indexed.length > 0 ? committed : Infinity);
  const lostBlocks = journal.scars.flatMap((scar) =>
    scar.leaf?.kind === 'data' ? lostBlock(scar.leaf, scar, scar.leaf.sqnum) : [],
  );
  const replayed = [...journal.leaves, ...lostBlocks].sort((a, b) => a.sqnum - b.sqnum);
  const earlier = standIns(media, losses).concat(indexed);

  const scars = journal.scars.filter(({ leaf }) => leaf?.kind !== 'data');
  const unknown = scars.find(({ leaf }) => !leaf);
  const newer = (cause: Scar | undefined): Doubt | undefined =>
    cause && { reason: 'lost-newer', cause: { ...cause, checksum: 'fails' } };
  const ofAll = newer(unknown);
  const scarOf = (matches: (leaf: Leaf) => boolean) => scars.find(({ leaf }) => leaf && matches(leaf));
  const guessed = (key: Key): Doubt => {
    const { isLeaf, cause } = firstOverlap(losses, key, { inum: key.inum, word: Infinity }) ?? {};
    return { reason: isLeaf ? 'lost-newer' : 'lost-index', cause: cause && { ...cause, checksum: 'fails' } };
  };
  const branches = losses.filter(({ isLeaf }) => !isLeaf);
  const hidesNames = ({ isLeaf, from }: Loss) => !isLeaf || from.word >>> KEY_TYPE_SHIFT !== NODE.data;
  return {
    leaves: earlier.concat(replayed),
    journalStart: earlier.length,
    isDirty: !master || (master.flags & MASTER_DIRTY) !== 0,
    lossCount: scars.length + losses.filter(hidesNames).length,
    guessed,
    doubtOfInode: (inum) => ofAll ?? newer(scarOf((leaf) => leaf.inum === inum && leaf.kind !== 'entry')),
    doubtOfName: (name) =>
      name.isGuess ? guessed(name) : (ofAll ?? newer(scarOf((leaf) => compareKeys(leaf, name) === 0))),
    lossAround: (inum, start, end) => firstOverlap(branches, dataKey(inum, start), dataKey(inum, end - 1)),
  };
}
