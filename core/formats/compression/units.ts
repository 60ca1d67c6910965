/** The stored bytes behind a file's runs. */
import QuickLRU from 'quick-lru';
import { Malformed, unlessMalformed } from '../../binary/malformed';
import { LIMITS } from '../../limits';
import { type ByteSource, readBytes } from '../../source';
import { type DecodedRun, type Run, runVolume, type Volume, type VolumeShape } from '../../volume';
import { decompress } from '.';

/** Small files share units, as in SquashFS's fragments. Larger units than this are kept only one or two at a time. */
const SHARED_UNIT_BYTES = 1024 * 1024;
const caches = [8, 1].map(
  (maxSize) => new QuickLRU<string, { below: ByteSource; unit: Uint8Array }>({ maxSize }),
);

/** The whole unit that a run is part of. Throws `Malformed` unless it unpacks to just the length that is stated. */
export function unpackUnit(run: DecodedRun, below: ByteSource): Uint8Array {
  const unit = unpackOnce(run, below);
  const needed = run.isUnitBound ? run.skip + run.length : run.unitLength;
  if (unit.length < needed) throw new Malformed(`It unpacks to ${unit.length} bytes, not ${needed}.`);
  return unit;
}

const ROOM_BYTES = 256 * 1024;
/** Most units are a few kilobytes, and allocating for each costs more than unpacking it. */
let spareRoom: Uint8Array | undefined;

function unpackAnew({ codec, offset, storedLength, unitLength }: DecodedRun, below: ByteSource): Uint8Array {
  if (storedLength > ROOM_BYTES) return decompress(codec, readBytes(below, offset, storedLength), unitLength);
  // It is taken while it is in use, since the layer below may unpack something too.
  const room = spareRoom ?? new Uint8Array(ROOM_BYTES);
  spareRoom = undefined;
  const input = room.subarray(0, storedLength);
  below.read(offset, input);
  spareRoom = room;
  return decompress(codec, input, unitLength);
}

function unpackOnce(run: DecodedRun, below: ByteSource): Uint8Array {
  const { codec, offset, storedLength, unitLength } = run;
  if (run.length === unitLength && unitLength <= SHARED_UNIT_BYTES) return unpackAnew(run, below);
  const cache = caches[Number(unitLength > SHARED_UNIT_BYTES)];
  const key = `${codec} ${offset} ${storedLength} ${unitLength}`;
  const kept = cache.get(key);
  if (kept?.below === below) return kept.unit;
  const unit = unpackAnew(run, below);
  cache.set(key, { below, unit });
  return unit;
}

/** A file for random reads and for its origins. What is lost, or does not unpack, reads as zeros. */
export function unpackedVolume(
  stored: ByteSource,
  runs: readonly Run[],
  shape?: Partial<VolumeShape>,
): Volume {
  return runVolume(stored, runsWithin(stored, runs), {
    ...shape,
    unpack: (run, below) => unlessMalformed(() => unpackUnit(run, below)) ?? new Uint8Array(run.unitLength),
  });
}

/** All of a file that is no longer than a path, such as a link's target. Throws `Malformed` if it cannot be read. */
export function smallFileBytes(stored: ByteSource, runs: readonly Run[]): Uint8Array {
  const isLost = runsWithin(stored, runs).some(({ kind }) => kind === 'lost');
  const file = runVolume(stored, runs, { unpack: unpackUnit });
  if (isLost || file.size > LIMITS.pathLength) throw new Malformed('It is lost or too long.');
  return readBytes(file, 0, file.size);
}

/** Damaged metadata may point anywhere. What it places outside the volume, or in an absurd unit, is lost. */
export function runsWithin({ size }: ByteSource, runs: readonly Run[]): Run[] {
  const isInside = (offset: number, length: number) => offset >= 0 && length >= 0 && offset + length <= size;
  return runs.flatMap((run): Run | Run[] => {
    if (run.kind === 'hole') return run;
    const lost = { kind: 'lost', length: run.length } as const;
    if (run.kind === 'lost') return run.cause && isInside(run.cause.offset, run.cause.length) ? run : lost;
    if (run.kind === 'decoded') {
      const isSane = run.skip + run.length <= run.unitLength && run.unitLength <= LIMITS.unpackedUnitBytes;
      return isSane && isInside(run.offset, run.storedLength) ? run : lost;
    }
    if (isInside(run.offset, run.length)) return run;
    const there = size - run.offset;
    return run.offset >= 0 && there > 0
      ? [
          { ...run, length: there },
          { ...lost, length: run.length - there },
        ]
      : lost;
  });
}
