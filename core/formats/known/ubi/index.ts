/**
 * UBI, Linux's layer of volumes and wear levelling.
 *
 * Reference: Linux, drivers/mtd/ubi/ubi-media.h.
 * Limits: a fastmap is not used, since every block's headers are read anyway.
 */
import { type Format, magicsAt } from '../../model/format';
import { UBI_TABLE } from './areas';
import { ubiChecksums } from './checksums';
import { EC_MAGIC, VID_MAGIC } from './headers';
import { readVolumes } from './volumes';

export const ubi: Format = {
  name: 'UBI',
  magics: magicsAt(0, EC_MAGIC),
  marks: 'every block',
  pageSignatures: [VID_MAGIC],
  volumes: readVolumes,
  checksums: { inBlock: ubiChecksums },
  table: UBI_TABLE,
};
