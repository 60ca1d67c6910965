/**
 * Android's boot and recovery images.
 *
 * Reference: AOSP, system/tools/mkbootimg/include/bootimg/bootimg.h.
 * Limits: it is only recognised, by its magic.
 */
import { type Format, magicsAt } from '../model/format';

export const androidBoot: Format = {
  name: 'Android boot image',
  magics: magicsAt(0, 'ANDROID!'),
};
