/**
 * U-Boot's legacy image: a header with two CRCs, then a kernel, a RAM disk or a script.
 *
 * Reference: U-Boot, include/image.h.
 * Limits: it is only recognised, by its magic.
 */
import { signatureOf } from '../../binary/bytes';
import { chars, struct, u32, u8 } from '../../binary/struct';
import { type Format, magicsAt } from '../model/format';

export const IH_MAGIC = 0x27051956;

export const LEGACY_IMG_HDR = struct(
  'legacy_img_hdr',
  {
    ih_magic: u32,
    ih_hcrc: u32,
    ih_time: u32,
    ih_size: u32,
    ih_load: u32,
    ih_ep: u32,
    ih_dcrc: u32,
    ih_os: u8,
    ih_arch: u8,
    ih_type: u8,
    ih_comp: u8,
    ih_name: chars(32),
  },
  'big',
);

export const uimage: Format = {
  name: 'uImage',
  magics: magicsAt(0, signatureOf(IH_MAGIC, 'big')),
};
