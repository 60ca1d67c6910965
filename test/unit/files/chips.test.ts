/** The chips that Linux lived on read as Linux read them, and give back what it had deleted or overwritten. */
import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { hasShared } from '../../support/shared';
import { CHIP_NAMES, factsOf, type LivedOnChip, livedOnChip } from './chips';
import { readAll, type ReadEntry, sha256 } from './support';

/** Up to the code's strength in a quarter of the codewords, erased ones too, and in some of YAFFS2's tags. */
function addFlips({ raw, pageSize, pageBytes, step, strength }: LivedOnChip, hasTags: boolean): void {
  const random = new Random(raw.length);
  const flip = (start: number, length: number) => (raw[start + random.below(length)] ^= 1 << random.below(8));
  for (let page = 0; page < raw.length; page += pageBytes) {
    for (let at = page; at < page + pageSize; at += step) {
      for (let left = random.below(4) === 0 ? 1 + random.below(strength) : 0; left > 0; left--)
        flip(at, step);
    }
    if (hasTags && random.below(8) === 0) flip(page + pageSize + 2, 16);
  }
}

function expectLive(entries: ReadEntry[], expected): void {
  const live = Object.fromEntries(
    entries.filter(({ state }) => state === 'live').map((entry) => [entry.path, factsOf(entry)]),
  );
  const wanted = Object.fromEntries(
    Object.entries<ReadEntry>(expected.entries).map(([path, entry]) => [path, factsOf(entry)]),
  );
  if (expected.type === 'yaffs2') delete wanted['/lost+found'];
  expect(live).toEqual(wanted);
}

/** Those of `wanted` that are still on the chip, and do not come back whole, marked and under their name. */
function missed(entries: ReadEntry[], wanted, state: string) {
  const past = entries.filter((entry) => entry.state === state && entry.verdict !== 'damaged');
  return wanted.filter(
    ({ onChip, nameOnChip = true, path, sha256 }) =>
      onChip && !past.some((entry) => entry.sha256 === sha256 && (entry.path === path || !nameOnChip)),
  );
}

describe.skipIf(!hasShared).each(CHIP_NAMES)('%s', (name) => {
  test('as it was dumped, and with its bad blocks kept', () => {
    const chip = livedOnChip(name);
    for (const partition of chip.partitions) {
      const found = readAll(chip.open(partition, 'keep'));
      expect(found.findings).toEqual([]);
      expect(found.entries.filter(({ verdict }) => verdict !== 'intact').map(({ path }) => path)).toEqual([]);
      const systems = chip.info.fileSystems.filter((each) => each.partition === partition);
      expect(found.fileSystems).toHaveLength(systems.length);
      for (const expected of systems) {
        const system = found.fileSystems.find(
          ({ volume, type }) => volume === expected.volume && type === expected.type,
        );
        expectLive(system!.entries, expected);
      }
      const volumes = found.volumes.map(({ id, name, type, volume }) => ({
        ...{ id, name, type, size: volume.size, sha256: sha256(readBytes(volume, 0, volume.size)) },
      }));
      expect(chip.info.ubiVolumes.filter((each) => each.partition === partition)).toMatchObject(volumes);
    }
  });

  test('with flips, and with its history', () => {
    const chip = livedOnChip(name);
    addFlips(chip, name.startsWith('yaffs2'));
    for (const partition of chip.partitions) {
      const found = readAll(chip.open(partition), { deleted: true });
      expect(found.findings).toEqual([]);
      for (const expected of chip.info.fileSystems.filter((each) => each.partition === partition)) {
        const { entries } = found.fileSystems.find(({ type }) => type === expected.type)!;
        expectLive(entries, expected);
        const verdicts = new Set(
          entries.filter(({ state }) => state === 'live').map(({ verdict }) => verdict),
        );
        expect([...verdicts].filter((verdict) => verdict !== 'intact')).toEqual(['corrected']);
        expect(missed(entries, expected.deleted, 'deleted')).toEqual([]);
        expect(missed(entries, expected.earlierVersions, 'earlier')).toEqual([]);
      }
    }
  });
});
