/** One small, sound image of each format, made when it is asked for. */
import { gzipSync } from 'node:zlib';
import { hasShared } from '../../support/shared';
import { image, qnxBootImage } from '../formats/support';
import { unzipped } from './support';
import { cpio, cramfs, fat, FILES, fit, hasTools, jffs2, made, squashfs, ubi, ubifs, uimage } from './tools';
import { imagefs, yaffsData, yaffsHeader, yaffsImage } from './writers';

const published = (folder: string, name: string) => () =>
  Buffer.from(unzipped('filesystems', folder, `${name}.gz`));

export const SAMPLES: Record<string, () => Buffer> = {
  YAFFS2: () =>
    yaffsImage([
      [
        1,
        yaffsHeader(257, 'a'),
        yaffsData(257, 1, 'o'.repeat(2048)),
        yaffsData(257, 2, 'tail'),
        yaffsHeader(257, 'a', { size: 2052 }),
      ],
      [
        2,
        yaffsHeader(259, 'dir', { isDir: true }),
        yaffsData(258, 1, 'one'),
        yaffsHeader(258, 'b', { parent: 259, size: 3 }),
      ],
      [
        3,
        yaffsData(258, 1, 'two'),
        yaffsHeader(258, 'c', { size: 3 }),
        yaffsHeader(257, 'deleted', { parent: 4 }),
      ],
    ]),
  IFS: () =>
    imagefs({
      etc: null,
      'etc/hosts': FILES['/etc/hosts'],
      noise: FILES['/noise'].subarray(0, 3000),
      link: 'noise',
    }),
  'IFS with LZO': () => qnxBootImage('lzo'),
  'IFS with UCL': () => qnxBootImage('ucl'),
  environment: () => image('plain.env'),
  ...(hasTools && {
    UBIFS: () => ubifs('-x lzo -f 4'),
    UBI: () => ubi({ root: ['static', squashfs('-comp lz4')], data: ['dynamic', ubifs('-x zstd')] }),
    JFFS2: () => jffs2(),
    'JFFS2 with summaries': () => made('sumtool -e 16KiB -i plain -o out', { plain: jffs2('-x zlib') }),
    SquashFS: () => squashfs('-noI -noX -comp lzo'),
    'SquashFS with xz': () => squashfs('-comp xz'),
    CramFS: () => cramfs(),
    FAT: () => fat('-T 256 -c 1'),
    cpio: () => cpio(),
    uImage: () => uimage(gzipSync(cpio())),
    FIT: () => fit(FILES['/etc/hosts'], imagefs({ a: FILES['/etc/hosts'] })),
  }),
  ...(hasShared && {
    'SquashFS 3': published('unblob', 'squashfs_v3_be.bin'),
    'YAFFS2 with links': published('bang', 'yaffs2-2048-64-le-links.img'),
    'UBIFS from Linux': published('mtd-utils', 'good'),
    ETFS: () => published('qnx-etfs', 'test_image.bin')().subarray(320 * 1040, 448 * 1040),
    QNX6: published('qnx6-efs', 'qnx6-test_image.bin'),
    EFS: () => published('qnx6-efs', 'qnx_efs-test_image.bin')().subarray(0, 512 * 1024),
  }),
};

/** The offsets of the pieces of `bytes` that are not one byte repeated. */
export function writtenPieces(
  bytes: Uint8Array,
  size: number,
  stride = size,
  count = bytes.length,
): number[] {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, count);
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => i * stride).filter((at) => {
    const end = Math.min(count, at + size);
    return all.compare(all, at, end - 1, at + 1, end) !== 0;
  });
}
