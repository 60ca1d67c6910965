/**
 * UBIFS, as a bare image. On a chip it lies inside a UBI volume.
 *
 * Reference: Linux, fs/ubifs/ubifs-media.h.
 * Limits: it is only recognised, by the magic of its first node.
 */
import { type Format, magicsAt } from '../model/format';

export const ubifs: Format = {
  name: 'UBIFS',
  magics: magicsAt(0, '\x31\x18\x10\x06'),
};
