/**
 * A file's past, from the records that a log-structured file system has not yet erased. A reader turns a file's
 * records into changes. Replaying the first few of them gives an earlier version:
 *
 *     write 0-4K   write 4-6K   close │ truncate   write 0-2K   close │ unlink
 *     ─────────── version 1 ──────────┴───────── the deleted file ────┘
 */
import { areUint8ArraysEqual } from 'uint8array-extras';
import { unlessMalformed } from '../../binary/malformed';
import { firstIndexWhere } from '../../input/gaps';
import { LIMITS } from '../../limits';
import { cutRun, type Run, type Volume } from '../../volume';
import { runsWithin, unpackUnit } from '../compression/units';
import type { Doubt, Inode, Link, Past } from './files';
import { Overlay } from './overlay';
import { bytesOf } from '../reader';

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

/** For a log that numbers its records. `numbers` are those that are left, ascending and each once. */
export function gapsIn(numbers: readonly number[]): FileLog['hasGaps'] {
  const rank = (number: number) => firstIndexWhere(numbers, (each) => each > number);
  return (from, to) => rank(to) - rank(from) < to - from;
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

/** Undefined if they cannot be read. */
function bytesOfRun(stored: Volume, run: Run): Uint8Array | undefined {
  return unlessMalformed(() => {
    if (run.kind === 'decoded') return unpackUnit(run, stored).subarray(run.skip, run.skip + run.length);
    if (run.kind === 'copied') return bytesOf(stored, run.offset, run.length);
    return run.kind === 'hole' ? new Uint8Array(run.length) : undefined;
  });
}

/** Whether two runs of one length have the same bytes. Versions share most of theirs, which are then not read. */
function areAlike(stored: Volume, a: Run, b: Run): boolean {
  const placeOf = (run: Run) => `${run.kind} ${'offset' in run && run.offset} ${'skip' in run && run.skip}`;
  if (a.kind === 'lost' || b.kind === 'lost') return false;
  if (placeOf(a) === placeOf(b)) return true;
  const [first, second] = [a, b].map((run) => bytesOfRun(stored, run));
  return !!first && !!second && areUint8ArraysEqual(first, second);
}

/** Whether the shorter of two files is the start of the other. */
function startAlike(stored: Volume, version: Inode, next: Inode): boolean {
  const [left, right] = [version, next].map(({ runs = [] }) => runsWithin(stored, runs).reverse());
  const take = (runs: Run[], length: number) => {
    const run = runs.pop() as Run;
    if (length < run.length) runs.push(cutRun(run, length, run.length - length));
    return cutRun(run, 0, length);
  };
  while (left.length > 0 && right.length > 0) {
    const length = Math.min(left[left.length - 1].length, right[right.length - 1].length);
    if (!areAlike(stored, take(left, length), take(right, length))) return false;
  }
  return true;
}

/** What made `next` of `version`. Undefined if they have the same bytes, as after a garbage collection or a chmod. */
function changeBetween(stored: Volume, version: Inode, next: Inode): Past['reason'] | undefined {
  if (!startAlike(stored, version, next)) return 'overwritten';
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
