/**
 * A file's past, from the records that a log-structured file system has not yet erased. A reader turns a file's
 * records into changes. Replaying the first few of them gives an earlier version:
 *
 *     write 0-4K   write 4-6K   close │ truncate   write 0-2K   close │ unlink
 *     ─────────── version 1 ──────────┴───────── the deleted file ────┘
 */
import { crc32 } from '../../binary/crc';
import { unlessMalformed } from '../../binary/malformed';
import { LIMITS } from '../../limits';
import type { Run, Volume } from '../../volume';
import { runsWithin, unpackUnit } from '../compression/units';
import type { Doubt, Inode, Link, Past } from './files';
import { Overlay } from './overlay';
import { bytesOf } from './reader';

export interface Change {
  /** Its place in the log. */
  readonly order: number;
  /** The file is cut to this size first. */
  readonly cut?: number;
  /** Runs that follow each other from `start` on. */
  readonly write?: { readonly start: number; readonly runs: readonly Run[] };
  /** The file as it is after this change, without its bytes. */
  readonly inode?: Inode;
  /** A program may have left the file in this state. */
  readonly endsVersion?: boolean;
}

export interface FileLog {
  /** In order. */
  readonly changes: readonly Change[];
  /** The place of the record that made the file, or any before it. */
  readonly created: number;
  /** Whether records that lay between these two places have been erased. */
  hasGaps(from: number, to: number): boolean;
}

const ERASED_BETWEEN: Doubt = { reason: 'erased-between' };

function apply(overlay: Overlay, { order, cut, write }: Change): void {
  if (cut !== undefined) overlay.truncate(cut);
  let start = write?.start ?? 0;
  for (const run of write?.runs ?? []) {
    overlay.write({ start, run, order });
    start += run.length;
  }
}

export function replay(changes: readonly Change[]): Overlay {
  const overlay = new Overlay();
  for (const change of changes) apply(overlay, change);
  return overlay;
}

export const hole = (start: number, end: number): Run => ({ kind: 'hole', length: end - start });
export const lost = (start: number, end: number): Run => ({ kind: 'lost', length: end - start });

/** The states in which the file was left, oldest first. The last one is always among them. */
export function versionsOf({ changes, created, hasGaps }: FileLog): Inode[] {
  const last = changes.findLast(({ inode }) => inode);
  const ends = new Set([
    ...changes.filter(({ endsVersion }) => endsVersion).slice(-LIMITS.versionsPerFile),
    last,
  ]);
  const overlay = new Overlay();
  const versions: Inode[] = [];
  /** Since this change, the size and time have stayed, so nothing that was erased later wrote to the file. */
  let settled: Change | undefined;
  for (const change of changes) {
    apply(overlay, change);
    const { inode } = change;
    if (!inode) continue;
    if (settled?.inode?.size !== inode.size || settled.inode.mtime !== inode.mtime) settled = change;
    if (!ends.has(change)) continue;
    const { oldest, newest } = overlay.span(inode.size);
    const end = Math.max(newest, settled.order);
    const runs = overlay.runs(inode.size, hasGaps(created, end) ? lost : hole);
    versions.push({
      ...inode,
      runs,
      doubt: oldest < end && hasGaps(oldest, end) ? ERASED_BETWEEN : undefined,
    });
  }
  return versions;
}

/** Of the first `size` bytes. Undefined if any of them cannot be read. */
function fingerprint(stored: Volume, { runs = [] }: Inode, size: number): number | undefined {
  let crc = 0;
  let left = size;
  for (const run of runsWithin(stored, runs)) {
    const length = Math.min(left, run.length);
    if (length === 0) break;
    left -= length;
    const bytes = unlessMalformed(() => {
      if (run.kind === 'decoded') return unpackUnit(run, stored).subarray(run.skip, run.skip + length);
      if (run.kind === 'copied') return bytesOf(stored, run.offset, length);
      return run.kind === 'hole' && length <= LIMITS.unpackedUnitBytes ? new Uint8Array(length) : undefined;
    });
    if (!bytes) return undefined;
    crc = crc32(bytes, crc);
  }
  return crc;
}

/** What made `next` of `version`. Undefined if they have the same bytes, as after a garbage collection or a chmod. */
function changeBetween(stored: Volume, version: Inode, next: Inode): Past['reason'] | undefined {
  const shared = Math.min(version.size, next.size);
  const [before, after] = [version, next].map((each) => fingerprint(stored, each, shared));
  if (before === undefined || before !== after) return 'overwritten';
  if (next.size === version.size) return undefined;
  return next.size > version.size ? 'appended' : 'truncated';
}

/** Links like `link`, for those of `versions` that are whole and differ from what followed them. */
export function earlierLinks(stored: Volume, link: Link, versions: readonly Inode[]): Link[] {
  const found: { inode: Inode; reason: Past['reason'] }[] = [];
  for (const inode of versions.toReversed()) {
    if (inode.size === 0 || inode.runs?.some(({ kind }) => kind === 'lost')) continue;
    const next = found.at(-1)?.inode ?? link.inode;
    const reason = changeBetween(stored, inode, next);
    if (reason) found.push({ inode, reason });
  }
  return found
    .reverse()
    .map(({ inode, reason }, i) => ({ ...link, inode, past: { state: 'earlier', reason, version: i + 1 } }));
}
