/**
 * A flattened device tree, which describes a board and often its partitions. U-Boot's FIT images have the same form.
 *
 * References: dtc, libfdt/fdt.h; Linux, drivers/mtd/parsers/ofpart_core.c.
 * Limits: versions 16 and 17, up to 2 MiB. Partitions within partitions are left out.
 */
import { type Format, magicsAt } from '../../model/format';
import { bytesOf } from '../../reader';
import { FDT_HEADER, FDT_MAGIC, fdtSize } from './fdt';
import { TREE_FINDERS } from './partitions';

export const deviceTree: Format = {
  name: 'device tree',
  partitionName: 'dtb',
  statedLength: (volume) => fdtSize(bytesOf(volume, 0, FDT_HEADER.size)),
  magics: magicsAt(0, FDT_MAGIC),
  confirm: (head) => fdtSize(head) !== undefined,
  table: { kind: 'device-tree', title: 'Device tree', trust: 80, finders: TREE_FINDERS },
};
