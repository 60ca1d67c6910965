/**
 * UBI, Linux's layer of volumes and wear levelling.
 *
 * Reference: Linux, drivers/mtd/ubi/ubi-media.h.
 * Limits: it is recognised and its extent is measured, but its volumes are not read.
 */
import { type Format, magicsAt } from '../../model/format';
import { UBI_TABLE } from './areas';
import { EC_MAGIC, VID_MAGIC } from './headers';

export const ubi: Format = {
  name: 'UBI',
  magics: magicsAt(0, EC_MAGIC),
  marks: 'every block',
  pageSignatures: [VID_MAGIC],
  table: UBI_TABLE,
};
