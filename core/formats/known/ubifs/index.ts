/**
 * UBIFS, in a UBI volume or as a bare image. Its files are what the index leads to, with the journal replayed.
 *
 * Reference: Linux, fs/ubifs/ubifs-media.h and replay.c.
 * Limits: encrypted files are named and not read. The hashes of an authenticated file system are not checked.
 */
import { hasSignature } from '../../../binary/bytes';
import type { Format } from '../../model/format';
import { readerOf } from '../../reader';
import { ubifsChecksums } from './checksums';
import { readUbifs } from './files';
import { CH, NODE, NODE_MAGIC } from './nodes';

export const ubifs: Format = {
  name: 'UBIFS',
  confirm(head, volume) {
    // If the superblock is ruined, a master node in the next block still tells.
    const next = readerOf(volume)(volume.blockSize, CH.size);
    return (
      hasSignature(head, 0, NODE_MAGIC) ||
      (hasSignature(next, 0, NODE_MAGIC) && CH.read(next).node_type === NODE.mst)
    );
  },
  pageSignatures: [NODE_MAGIC],
  files: readUbifs,
  checksums: { inBlock: ubifsChecksums },
};
