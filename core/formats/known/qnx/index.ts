/**
 * QNX boot images: a startup program, then an image file system (IFS), which may hold nand_partition.txt.
 *
 * Reference: QNX Neutrino, "Building Embedded Systems", with <sys/startup.h> and <sys/image.h>.
 * Limits: an image is plain, or packed with zlib, LZO or UCL. The search for that file looks at its first 96 MiB.
 */
import { type Format, magicsAt } from '../../model/format';
import { compressedIfsFinder, IMAGE_MAGIC, plainIfsFinder, STARTUP_MAGICS } from './ifs';
import { readIfs } from './ifs-files';
import { bareListFinder } from './partition-list';

export const qnxIfs: Format = {
  name: 'QNX IFS',
  // Some boards have a jump of 8 bytes before the startup header.
  magics: [...magicsAt(0, IMAGE_MAGIC, ...STARTUP_MAGICS), ...magicsAt(8, ...STARTUP_MAGICS)],
  storesPlainFiles: true,
  files: readIfs,
  table: {
    kind: 'qnx',
    title: 'QNX nand_partition.txt',
    trust: 85,
    finders: [plainIfsFinder, compressedIfsFinder, bareListFinder],
  },
};
