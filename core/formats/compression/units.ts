/** The stored bytes behind a file's runs. */
import QuickLRU from 'quick-lru';
import { Malformed } from '../../binary/malformed';
import { LIMITS } from '../../limits';
import { type ByteSource, readBytes } from '../../source';
import type { DecodedRun, Run } from '../../volume';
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

function unpackOnce({ codec, offset, storedLength, unitLength }: DecodedRun, below: ByteSource): Uint8Array {
  const cache = caches[Number(unitLength > SHARED_UNIT_BYTES)];
  const key = `${codec} ${offset} ${storedLength} ${unitLength}`;
  const kept = cache.get(key);
  if (kept?.below === below) return kept.unit;
  const unit = decompress(codec, readBytes(below, offset, storedLength), unitLength);
  cache.set(key, { below, unit });
  return unit;
}

/** Damaged metadata may point anywhere. What it places outside the volume, or in an absurd unit, is lost. */
export function runsWithin({ size }: ByteSource, runs: readonly Run[]): Run[] {
  return runs.flatMap((run): Run | Run[] => {
    if (run.kind === 'hole') return run;
    const lost = { kind: 'lost', length: run.length } as const;
    const isInside = (offset: number, length: number) =>
      offset >= 0 && length >= 0 && offset + length <= size;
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
