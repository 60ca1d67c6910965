/**
 * A chip with numbered blocks keeps a block's old copy until it needs the room. The files that differ with those
 * copies in place are earlier versions. Nothing says which old blocks belong together, so each is doubtful.
 */
import { areUint8ArraysEqual } from 'uint8array-extras';
import { readerOf } from '../formats/reader';
import { isVolume, type Run, runVolume, type Volume } from '../volume';
import { contentOf } from './content';
import { worst } from './judge';
import { survey } from './survey';
import type { Entry, FoundFileSystem } from './types';

const MOST_GENERATIONS = 8;
const PIECE_BYTES = 1024 * 1024;

/** The same bytes as runs of a lower layer. Undefined if any of them is packed. */
function runsIn(base: Volume, volume: Volume, runs: readonly Run[]): Run[] | undefined {
  if (runs.some(({ kind }) => kind === 'decoded')) return undefined;
  if (volume === base) return [...runs];
  if (!isVolume(volume.below)) return undefined;
  const lower = runs.flatMap((run): Run[] => {
    if (run.kind !== 'copied') return [{ kind: run.kind as 'hole' | 'lost', length: run.length }];
    return run.offset + run.length > volume.size
      ? [{ kind: 'lost', length: run.length }]
      : volume.origin(run.offset, run.length);
  });
  return runsIn(base, volume.below, lower);
}

function areSame(base: Volume, a: Entry, b: Entry): boolean {
  if (a.size !== b.size) return false;
  if (JSON.stringify(a.runs) === JSON.stringify(b.runs)) return true;
  const [first, second] = [a, b].map((entry) => readerOf(contentOf(base, entry)));
  for (let at = 0; at < a.size; at += PIECE_BYTES)
    if (!areUint8ArraysEqual(first(at, PIECE_BYTES), second(at, PIECE_BYTES))) return false;
  return true;
}

/** The entries with their runs in `base`, unless that would lose a checksum or a packing. */
function movedTo(base: Volume, { stored, entries }: FoundFileSystem): Entry[] | undefined {
  if (entries.some(({ runs }) => runs?.some((run) => 'checksum' in run && run.checksum))) return undefined;
  const moved = entries.map((entry) => ({ ...entry, runs: entry.runs && runsIn(base, stored, entry.runs) }));
  return moved.some(({ runs }, i) => entries[i].runs && !runs) ? undefined : moved;
}

/** The partition with the n-th old copy of each block in place, for each n. */
function generations(base: Volume, logicals: readonly number[]): Volume[] {
  const { blockSize, pageSize } = base;
  const count = Math.floor(base.size / blockSize) - logicals.length;
  const swaps: Map<number, number>[] = [];
  logicals.forEach((logical, i) =>
    (swaps.find((swap) => !swap.has(logical)) ?? swaps[swaps.push(new Map()) - 1]).set(logical, count + i),
  );
  return swaps.slice(0, MOST_GENERATIONS).map((swap) => {
    const runs = Array.from({ length: count }, (_, block): Run => ({
      kind: 'copied',
      offset: (swap.get(block) ?? block) * blockSize,
      length: blockSize,
    }));
    return runVolume(base, runs, { blockSize, pageSize });
  });
}

/** `base` is the partition that `systems` were found in, and then one old copy for each of `logicals`. */
export function withOldCopies(
  systems: readonly FoundFileSystem[],
  base: Volume,
  logicals: readonly number[],
): FoundFileSystem[] {
  const older = generations(base, logicals).flatMap((volume) => survey(volume).fileSystems);
  return systems.map((system) => {
    const entries = movedTo(base, system);
    if (!entries) return system;
    const versions = new Map(entries.map((entry) => [entry.path, [entry]]));
    const livePaths = new Set(versions.keys());
    const isSameSystem = ({ type, offset, folder }: FoundFileSystem) =>
      type === system.type && offset === system.offset && folder.join('/') === system.folder.join('/');
    for (const file of older.filter(isSameSystem).flatMap((old) => movedTo(base, old) ?? [])) {
      const known = versions.get(file.path) ?? [];
      if (!file.runs || known.some((other) => other.runs && areSame(base, other, file))) continue;
      const basis = worst(file.basis, { verdict: 'doubtful', damaged: [], reason: 'erased-between' });
      const past: Pick<Entry, 'state' | 'past'> =
        livePaths.has(file.path) || known.length > 0
          ? { state: 'earlier', past: { reason: 'overwritten', version: known.length } }
          : { state: 'deleted', past: { reason: 'unlinked' } };
      versions.set(file.path, [...known, file]);
      entries.push({ ...file, ...past, basis });
    }
    return { ...system, stored: base, entries };
  });
}
