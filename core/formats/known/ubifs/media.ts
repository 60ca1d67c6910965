/**
 * A UBIFS volume's areas:
 *
 *     LEB 0        1, 2           3…     then                 then
 *     superblock   master nodes   log    free-space tables,   main area: the index, and the leaves
 *                                        orphans
 */
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import type { Parsed } from '../../../binary/struct';
import type { Volume } from '../../../volume';
import { readerOf } from '../../reader';
import { type Leaf, leafOf } from './leaves';
import { isNode, type Junk, MST_NODE, NODE, type Node, nodeAt, SB_NODE, walkLeb } from './nodes';

export const FIRST_LOG_LEB = 3;
const MASTER_LEBS = [1, 2];
const SUPERBLOCK_BYTES = 4096;
const LEB_BYTES = { least: 512, most: 16 * 1024 * 1024 };

/** All that a scan of every LEB finds, stale or not. */
export interface Scan {
  /** Oldest first, and each once. */
  readonly leaves: Leaf[];
  /** Of all sound nodes, ascending. */
  readonly sqnums: number[];
  /** With the sequence number of the next sound node in its LEB, if there is one. */
  readonly junk: (Junk & { before?: number })[];
}

export class Media {
  readonly lebSize: number;
  /** Undefined where the superblock is lost. */
  readonly superblock?: Parsed<typeof SB_NODE>;
  readonly length: number;
  /** The volume, and after it any blocks that once were part of it. */
  readonly stored: Volume;
  private readonly volumeSize: number;
  private scanned?: Scan;
  private room?: Uint8Array;

  constructor(volume: Volume, withLeftovers = volume) {
    const first = nodeAt(readerOf(volume)(0, SUPERBLOCK_BYTES), 0);
    this.superblock = first?.isSound && first.type === NODE.sb ? SB_NODE.read(first.bytes) : undefined;
    this.lebSize = this.superblock?.leb_size ?? volume.blockSize;
    if (this.lebSize < LEB_BYTES.least || this.lebSize > LEB_BYTES.most)
      throw new Malformed('Its superblock is lost.');
    this.stored = withLeftovers;
    this.volumeSize = volume.size;
    const isOwnVolume = volume.blockSize === this.lebSize;
    this.length = isOwnVolume
      ? volume.size
      : Math.min(volume.size, (this.superblock?.leb_cnt ?? 0) * this.lebSize);
    if (!this.superblock && !this.master()) throw new Malformed('Its superblock and master nodes are lost.');
  }

  /** Whether these bytes lie in the volume proper. */
  has(offset: number, length: number): boolean {
    return offset + length <= this.volumeSize;
  }

  /** Its bytes are valid until the next call. */
  nodeAt(offset: number, length: number): Node | undefined {
    if (length > this.lebSize || !this.has(offset, length)) return undefined;
    const bytes = (this.room ??= new Uint8Array(this.lebSize)).subarray(0, length);
    this.stored.read(offset, bytes);
    return nodeAt(bytes, 0, offset);
  }

  walk(lnum: number, from = 0): Generator<Node | Junk> {
    const start = lnum * this.lebSize;
    return walkLeb(readerOf(this.stored)(start, this.lebSize), from, start);
  }

  master(): Parsed<typeof MST_NODE> | undefined {
    const nodes = MASTER_LEBS.flatMap((lnum) => [...this.walk(lnum)]).filter(isNode);
    const [newest] = nodes.filter(({ type }) => type === NODE.mst).sort((a, b) => b.sqnum - a.sqnum);
    return newest && unlessMalformed(() => MST_NODE.read(newest.bytes));
  }

  /** It reads everything, so it serves only for history and where the index or the log is lost. */
  scan(): Scan {
    if (this.scanned) return this.scanned;
    const leaves = new Map<number, Leaf>();
    const sqnums = new Set<number>();
    const junk: Scan['junk'] = [];
    const { log_lebs = 0, lpt_lebs = 0, orph_lebs = 0 } = this.superblock ?? {};
    const mainStart = (FIRST_LOG_LEB + log_lebs + lpt_lebs + orph_lebs) * this.lebSize;
    for (let start = 0; start < this.stored.size; start += this.lebSize) {
      const isMapped = this.stored.origin(start, 1)[0].kind === 'copied';
      if (!isMapped || (start >= this.length && start < this.volumeSize)) continue;
      let undated = junk.length;
      for (const found of this.walk(start / this.lebSize)) {
        if (!isNode(found)) {
          if (start >= mainStart) junk.push(found);
        } else if (found.type !== NODE.pad) {
          for (; undated < junk.length; undated++) junk[undated].before = found.sqnum;
          const leaf = !sqnums.has(found.sqnum) && leafOf(found);
          sqnums.add(found.sqnum);
          if (leaf) leaves.set(found.sqnum, leaf);
        }
      }
    }
    return (this.scanned = {
      leaves: [...leaves.values()].sort((a, b) => a.sqnum - b.sqnum),
      sqnums: [...sqnums].sort((a, b) => a - b),
      junk,
    });
  }
}
