/** The index: a B+ tree that leads to every leaf as of the last commit. */
import { unlessMalformed } from '../../../binary/malformed';
import type { Parsed } from '../../../binary/struct';
import type { Extent } from '../../../volume';
import { compareKeys, type Key, type Leaf, leafOf } from './leaves';
import type { Media } from './media';
import { BRANCH, IDX_NODE, type MST_NODE, NODE, type Node } from './nodes';

const LOWEST: Key = { inum: 0, word: 0 };
const HIGHEST: Key = { inum: Infinity, word: 0 };
const MOST_LEVELS = 512;

/** Keys whose leaves cannot be reached: those of one leaf, or all below a lost index node. */
export interface Loss {
  readonly from: Key;
  /** Inclusive, since names with one hash may lie on both sides of a bound. */
  readonly to: Key;
  readonly isLeaf: boolean;
  readonly cause?: Extent;
}

export interface Committed {
  readonly leaves: Leaf[];
  /** In the order of their keys. */
  readonly losses: Loss[];
}

/** An authenticated file system has a hash after each branch, so their size follows from the node's. */
function branchesOf({ bytes }: Node) {
  const { child_cnt, level } = IDX_NODE.read(bytes);
  const step = Math.floor((bytes.length - IDX_NODE.size) / child_cnt);
  return {
    level,
    branches: Array.from({ length: child_cnt }, (_, i) => BRANCH.read(bytes, IDX_NODE.size + i * step)),
  };
}

export function readIndex(media: Media, master: Parsed<typeof MST_NODE> | undefined): Committed {
  const leaves: Leaf[] = [];
  const losses: Loss[] = [];
  const visited = new Set<number>();
  const placeOf = (lnum: number, offs: number, length: number) => ({
    offset: lnum * media.lebSize + offs,
    length,
  });

  function visit(place: Extent, from: Key, to: Key, above: number): void {
    const node = visited.has(place.offset) ? undefined : media.nodeAt(place.offset, place.length);
    visited.add(place.offset);
    const index =
      node?.isSound && node.type === NODE.idx ? unlessMalformed(() => branchesOf(node)) : undefined;
    if (!index || index.level >= above) return void losses.push({ from, to, isLeaf: false, cause: place });

    for (const [i, branch] of index.branches.entries()) {
      const cause = placeOf(branch.lnum, branch.offs, branch.len);
      if (index.level > 0) {
        visit(cause, i === 0 ? from : branch, index.branches[i + 1] ?? to, index.level);
        continue;
      }
      const found = media.nodeAt(cause.offset, cause.length);
      const leaf = found?.isSound ? leafOf(found) : undefined;
      if (leaf && compareKeys(leaf, branch) === 0) leaves.push(leaf);
      else losses.push({ from: branch, to: branch, isLeaf: true, cause });
    }
  }

  if (master)
    visit(placeOf(master.root_lnum, master.root_offs, master.root_len), LOWEST, HIGHEST, MOST_LEVELS);
  else losses.push({ from: LOWEST, to: HIGHEST, isLeaf: false });
  return { leaves, losses };
}
