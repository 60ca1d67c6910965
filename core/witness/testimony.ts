import type { Checksum } from '../formats/model/checksum';
import type { FailedChecksum, Testimony } from '../results/content';
import { health, suspects, type Volume } from '../volume';

const CODEWORDS_NAMED = 3;

function eccOf(volume: Volume, offset: number, length: number): Pick<FailedChecksum, 'ecc' | 'codewords'> {
  const { state, ranges } = health(volume, offset, length);
  const hasFailed = state === 'failed' || state === 'lost';
  const codewords = (hasFailed ? ranges : suspects(volume, offset, length)).flatMap(
    (range) => range.codewords,
  );
  const ecc = hasFailed
    ? 'failed'
    : codewords.length > 0
      ? 'strained'
      : state === 'unchecked'
        ? state
        : 'sound';
  return { ecc, codewords: codewords.slice(0, CODEWORDS_NAMED) };
}

/** The checksums' offsets count in the volume, which is opened only for one that fails.
 * `pageAt` gives the physical page of such an offset. */
export function testimonyOf(
  block: number,
  checksums: readonly Checksum[],
  openVolume: () => Volume,
  pageAt: (offset: number) => number,
): Testimony {
  const count = (wanted: Checksum['state']) => checksums.filter(({ state }) => state === wanted).length;
  const failures = new Map<FailedChecksum['ecc'], Testimony['failures'][number]>();
  for (const { name, offset, length } of checksums.filter(({ state }) => state === 'fails')) {
    const volume = openVolume();
    const cause = eccOf(volume, offset, Math.min(length, volume.size - offset));
    const first = failures.get(cause.ecc) ?? { name, page: pageAt(offset), ...cause, count: 0 };
    failures.set(cause.ecc, { ...first, count: first.count + 1 });
  }
  return {
    block,
    held: count('holds'),
    failed: count('fails'),
    traces: count('trace'),
    failures: [...failures.values()],
  };
}
