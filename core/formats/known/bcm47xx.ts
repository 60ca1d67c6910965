/**
 * What Broadcom's Wi-Fi routers have in place of a table: a TRX header opens the firmware, and "FLSH" the settings.
 * Linux finds their partitions by these magics, as the table that is derived from the content does.
 *
 * References: Linux, drivers/mtd/parsers/parser_trx.c and bcm47xxpart.c.
 * Limits: a TRX's CRC is not checked, since it may cover a file system that has changed since.
 */
import { arrayOf, struct, u16, u32 } from '../../binary/struct';
import type { Volume } from '../../volume';
import { type Format, magicsAt } from '../model/format';
import { bytesOf } from '../reader';

const TRX_HEADER = struct('trx_header', {
  magic: u32,
  length: u32,
  crc32: u32,
  flags: u16,
  version: u16,
  offset: arrayOf(u32, 3),
});

const headerOf = (volume: Volume) => TRX_HEADER.read(bytesOf(volume, 0, TRX_HEADER.size));
const startsOfParts = (volume: Volume) => headerOf(volume).offset.filter((offset) => offset > 0);

export const trx: Format = {
  name: 'TRX',
  partitionName: 'firmware',
  magics: magicsAt(0, 'HDR0'),
  confirm: (head) => [1, 2].includes(TRX_HEADER.read(head).version),
  contentStarts: startsOfParts,
  // Its last part, the root file system, is content of its own if it starts a block.
  statedLength(volume) {
    const last = Math.max(0, ...startsOfParts(volume));
    return last > TRX_HEADER.size && last % volume.blockSize === 0 ? last : headerOf(volume).length;
  },
};

export const bcm47xxNvram: Format = {
  name: 'CFE NVRAM',
  partitionName: 'nvram',
  magics: magicsAt(0, 'FLSH'),
  statedLength: (volume) => headerOf(volume).length,
};
