/**
 * The self-extracting Linux kernel of 32-bit Arm.
 *
 * Reference: Linux, arch/arm/boot/compressed/head.S.
 * Limits: it is only recognised, and only little-endian.
 */
import { type Format, magicsAt } from '../model/format';

export const zimage: Format = {
  name: 'zImage',
  magics: magicsAt(36, '\x18\x28\x6f\x01'),
};
