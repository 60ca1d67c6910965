/** What was written since the last commit. The log lists the places ("buds") in which those leaves lie. */
import { unlessMalformed } from '../../../binary/malformed';
import type { Parsed } from '../../../binary/struct';
import { type Extent, isRuined } from '../../../volume';
import { readerOf } from '../../reader';
import { isTorn, isVouchedFor } from '../../model/scars';
import { type Leaf, leafOf } from './leaves';
import { FIRST_LOG_LEB, type Media } from './media';
import { CS_NODE, DENT_NODE, GROUP, isNode, type Junk, type MST_NODE, NODE, REF_NODE } from './nodes';

/** Bytes that may have held a change. `leaf` says which, if the ECC vouches for the header that names it. */
export interface Scar extends Extent {
  readonly leaf?: Leaf;
}

export interface Journal {
  /** Oldest first. */
  leaves: Leaf[];
  readonly scars: Scar[];
}

type Bud = Pick<Parsed<typeof REF_NODE>, 'lnum' | 'offs'>;

function isLost(media: Media, lnum: number): boolean {
  const start = lnum * media.lebSize;
  return !media.has(start, 1) || media.stored.origin(start, 1)[0].kind === 'lost';
}

/** The buds that the log lists, and whether those are surely all. */
function readLog(media: Media, master: Parsed<typeof MST_NODE>): { buds: Bud[]; isWhole: boolean } {
  const buds: Bud[] = [];
  const lebs = Math.min(media.superblock?.log_lebs ?? 0, media.stored.size / media.lebSize);
  let commitStart: number | undefined;
  for (let i = 0; i < lebs; i++) {
    const lnum = FIRST_LOG_LEB + ((master.log_lnum - FIRST_LOG_LEB + i) % lebs);
    if (lnum < FIRST_LOG_LEB || isLost(media, lnum)) return { buds, isWhole: false };
    const found = [...media.walk(lnum)];
    const [first] = found;
    if (first && isNode(first) && commitStart === undefined && first.type === NODE.cs)
      commitStart =
        unlessMalformed(() => CS_NODE.read(first.bytes).cmt_no) === master.cmt_no ? first.sqnum : undefined;
    if (commitStart === undefined) break;
    // The log is a ring, and ends at a LEB that is empty or left from an earlier round.
    if (!first || (isNode(first) && first.sqnum < commitStart)) break;
    for (const node of found) {
      if (!isNode(node)) return { buds, isWhole: false };
      if (node.type === NODE.ref && REF_NODE.fits(node.bytes)) buds.push(REF_NODE.read(node.bytes));
    }
  }
  return { buds, isWhole: commitStart !== undefined };
}

/** None for what a power cut tore, which Linux drops too. */
function scarsOf(media: Media, { offset, length, node }: Junk): Scar[] {
  if (!node) return [{ offset, length }];
  const { stored } = media;
  const isHeaderSound = isVouchedFor(stored, offset, Math.min(length, DENT_NODE.size));
  if (
    isTorn(readerOf(stored), offset + node.bytes.length) &&
    (isHeaderSound || !isRuined(stored, offset, length))
  )
    return [];
  if (!isHeaderSound) return [{ offset, length }];
  return node.type > NODE.trun ? [] : [{ offset, length, leaf: leafOf(node) }];
}

/** The nodes of one operation form a group, which counts only if its last node was written. */
function readBud(media: Media, { lnum, offs }: Bud, journal: Journal): void {
  let unfinished = 0;
  for (const found of media.walk(lnum, offs)) {
    if (isNode(found)) {
      const leaf = leafOf(found);
      if (!leaf) continue;
      journal.leaves.push(leaf);
      unfinished = found.group === GROUP.inside ? unfinished + 1 : 0;
    } else {
      const scars = scarsOf(media, found);
      journal.scars.push(...scars);
      if (scars.length > 0) unfinished = 0;
    }
  }
  journal.leaves.length -= unfinished;
}

/** `committed` is the sequence number of the newest leaf in the index. */
export function readJournal(
  media: Media,
  master: Parsed<typeof MST_NODE> | undefined,
  committed: number,
): Journal {
  const { buds, isWhole } = master ? readLog(media, master) : { buds: [], isWhole: false };
  const journal: Journal = { leaves: [], scars: [] };
  const readable = [...new Map(buds.toReversed().map((bud) => [bud.lnum, bud])).values()].filter(
    ({ lnum }) => !isLost(media, lnum),
  );
  for (const bud of readable) readBud(media, bud, journal);

  if (!isWhole || buds.some(({ lnum }) => isLost(media, lnum))) {
    // Without the log, the journal is whatever is newer than the index.
    const { leaves, junk } = media.scan();
    const known = new Set([...journal.leaves.map(({ sqnum }) => sqnum)]);
    journal.leaves = journal.leaves.concat(
      leaves.filter(({ sqnum }) => sqnum > committed && !known.has(sqnum)),
    );
    const seen = new Set(journal.scars.map(({ offset }) => offset));
    for (const each of junk) {
      if ((each.before ?? Infinity) > committed && !seen.has(each.offset))
        journal.scars.push(...scarsOf(media, each));
    }
  }
  journal.leaves.sort((a, b) => a.sqnum - b.sqnum);
  return journal;
}
