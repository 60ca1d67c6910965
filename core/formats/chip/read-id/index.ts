/** The reply to READ ID: 90h on a parallel chip, and 9Fh on SPI NAND. What the bytes do not settle stays unknown. */
import { isFilledWith } from '../../../binary/bytes';
import { formatHex } from '../../../binary/hex';
import { InputError } from '../../../errors';
import { finding } from '../../../findings';
import { makerName } from '../makers';
import type { ChipIdentity } from '../types';
import { readLargePage } from './large-page';
import { readParallelPart } from './parts';
import type { Reading } from './reading';
import { readSmallPage } from './small-page';
import { readSpiPart } from './spi';

const USUAL_ID_BYTES = 8;

/** Some IDs are all printable, such as 20 76, and would otherwise be taken for text. */
export function isKnownReadId(bytes: Uint8Array): boolean {
  return (
    bytes.length >= 2 && bytes.length <= USUAL_ID_BYTES && !!(readSpiPart(bytes) ?? readSmallPage(bytes))
  );
}

/** Most SPI NAND lets one byte pass before it answers, and some tools show that byte. */
function withoutDummyByte(reply: Uint8Array): Uint8Array {
  const rest = reply.subarray(1);
  return (reply[0] === 0 || reply[0] === 0xff) && rest.length >= 2 && readSpiPart(rest) ? rest : reply;
}

function readingOf(id: Uint8Array): Reading {
  return (
    readParallelPart(id) ??
    readSpiPart(id) ??
    readSmallPage(id) ??
    readLargePage(id) ?? { findings: [finding('id-unknown-device', { device: id[1] })] }
  );
}

export function decodeReadId(reply: Uint8Array): ChipIdentity {
  const id = withoutDummyByte(reply);
  if (id.length < 2) throw new InputError('A READ ID has at least two bytes: the maker and the device.');
  if (isFilledWith(id, 0) || isFilledWith(id, 0xff)) {
    throw new InputError(
      `The READ ID is all ${formatHex(id[0], 2)}: the chip did not answer. Check its wiring and power.`,
    );
  }
  const [maker, device] = id;
  const { manufacturer = makerName(maker), findings = [], ...geometry } = readingOf(id);
  if (!manufacturer && geometry.pagesize === undefined) {
    throw new InputError(
      `Neither the maker ${formatHex(maker, 2)} nor the device ${formatHex(device, 2)} is known. Check that the bytes start ` +
        "with the maker's, or read the parameter page.",
    );
  }
  return {
    kind: 'read-id',
    manufacturer,
    model: null,
    pagesize: null,
    oobsize: null,
    pagesPerBlock: null,
    blocks: null,
    ecc: { strength: null, step: null },
    timingModes: [],
    manufacturerId: maker,
    luns: null,
    bitsPerCell: null,
    busWidth: null,
    revision: null,
    maxBadBlocks: null,
    crc: 'unchecked',
    ...geometry,
    findings: manufacturer ? findings : [finding('id-unknown-maker', { maker }), ...findings],
  };
}
