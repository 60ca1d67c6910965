/**
 * The self-extracting Linux kernel of 32-bit Arm.
 *
 * Reference: Linux, arch/arm/boot/compressed/head.S.
 * Limits: it is only recognised, and only little-endian.
 */
import { padding, struct, u32 } from '../../binary/struct';
import { type Format, magicsAt } from '../model/format';
import { bytesOf } from '../reader';

const HEADER = struct('zImage header', { code: padding(36), magic: u32, start: u32, end: u32 });

export const zimage: Format = {
  name: 'zImage',
  magics: magicsAt(HEADER.offsetOf('magic'), '\x18\x28\x6f\x01'),
  statedLength(volume) {
    const { start, end } = HEADER.read(bytesOf(volume, 0, HEADER.size));
    return end > start ? end - start : undefined;
  },
};
