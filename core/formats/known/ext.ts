/**
 * ext2, ext3 and ext4.
 *
 * Reference: Linux, fs/ext4/ext4.h.
 * Limits: it is only recognised, by `s_magic` and an `s_state` without errors: two bytes alone would match by chance.
 */
import { type Format, magicsAt } from '../model/format';

export const ext: Format = {
  name: 'ext',
  magics: magicsAt(1080, '\x53\xef\x01\x00', '\x53\xef\x00\x00'),
  storesPlainFiles: true,
};
