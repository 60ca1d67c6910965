/** What the readers of volumes and file systems notice. Damage to single files is in their verdicts instead. */
import { formatHex } from '../../binary/hex';
import { countOf } from '../../figures';
import { kind, type Place } from '../kind';

function where({ partition, volume }: Place): string {
  const names = [volume && `volume "${volume}"`, partition && `partition "${partition}"`].filter(Boolean);
  return names.join(' of ') || 'the image';
}

export const FILE_SYSTEM_KINDS = {
  'unreadable-content': kind<{ format: string; offset: number; cause: string }>({
    severity: 'fault',
    say: ({ format, offset, cause }, place) =>
      `The ${format} at ${formatHex(offset)} of ${where(place)} cannot be read. ${cause}`,
  }),

  'nested-too-deep': kind({
    severity: 'warning',
    say: (_, place) => `Containers in ${where(place)} are nested too deep. The innermost is left packed.`,
  }),

  'ubi-table-copy-lost': kind({
    severity: 'warning',
    say: (_, place) =>
      `One copy of the UBI volume table in ${where(place)} is lost. The other is sound, and is used.`,
  }),

  'ubi-table-lost': kind({
    severity: 'fault',
    say: (_, place) =>
      `Both copies of the UBI volume table in ${where(place)} are damaged. A volume whose record is lost goes by its number.`,
  }),

  /** `first` counts in the partition. */
  'ubi-blocks-unplaced': kind<{ count: number; first: number }>({
    severity: 'fault',
    say: ({ count, first }, place) =>
      `UBI in ${where(place)} has ${countOf(count, 'written block')} whose header is broken, the first at ` +
      `${formatHex(first)}. Files that need such a block are damaged.`,
  }),

  'ubi-update-cut': kind({
    severity: 'fault',
    say: (_, place) => `An update of ${where(place)} was cut short, so it holds only part of the new image.`,
  }),

  /** Names that are not listed at all cannot bear a verdict, so this does. */
  'records-lost': kind<{ format: string; count: number }>({
    severity: 'fault',
    say: ({ format, count }, place) =>
      `The ${format} in ${where(place)} cannot be read in ${countOf(count, 'place')}. Files may be missing, and ` +
      'those that the lost records may have changed are doubtful.',
  }),

  'stray-chunks': kind<{ count: number }>({
    severity: 'note',
    say: ({ count }, place) =>
      `The YAFFS2 in ${where(place)} has ${countOf(count, 'chunk')} whose tags do not belong there. YAFFS2 ignores such chunks.`,
  }),
};
