/**
 * Chips that give their geometry in the ID's fourth byte. One rule was common until pages outgrew it, and then each
 * maker made its own (Linux's `nand_decode_ext_id`, and `decode_id` in each maker's file). Bytes count from 0 here.
 */
import { finding } from '../../../findings';
import { MAKER } from '../makers';
import { LARGE_PAGE } from './device-codes';
import { KiB, lengthOf, MiB, needs, organisation, type Reading } from './reading';
import { readHynixMlc, readSamsungMlc } from './six-byte';

const SIXTEEN_SPARE = 0x04;
const X16 = 0x40;

/** By the low bits of byte 5: 43, 32 and 24 nm. */
const TOSHIBA_STRENGTHS: Readonly<Record<number, number>> = { 4: 1, 5: 4, 6: 8 };
const TOSHIBA_24NM = 6;
const TOSHIBA_ON_DIE_ECC = 0x80;
/** By the low bits of byte 4. */
const ESMT_STRENGTHS = [4, 2, 1];

function byCommonRule([maker, , , sizes]: Uint8Array, chipSize: number): Reading {
  const pagesize = KiB << (sizes & 3);
  // The bit says 8 or 16 bytes a sector. Newer parts that have more than 16 set it either way.
  const showsSpare = (sizes & SIXTEEN_SPARE) !== 0 && !(maker === MAKER.micron && pagesize > 2 * KiB);
  return {
    ...organisation(chipSize, (64 * KiB) << ((sizes >> 4) & 3), pagesize),
    oobsize: showsSpare ? pagesize / 32 : null,
    busWidth: sizes & X16 ? 16 : 8,
    findings: [finding(showsSpare ? 'id-common-rules' : 'id-unknown-spare', {})],
  };
}

function toshibaSlc(id: Uint8Array, common: Reading): Reading {
  const process = lengthOf(id) >= 6 ? id[5] & 7 : 0;
  const strength = TOSHIBA_STRENGTHS[process];
  if (id[4] & TOSHIBA_ON_DIE_ECC)
    return { ...(strength && needs(strength)), findings: [finding('id-on-die-ecc', {})] };
  // Without the sixth byte, a 24 nm part cannot be told from an older one with half its spare.
  if (id.length < 6) return { oobsize: null, findings: [finding('id-too-short', { needed: 6 })] };
  if (!strength || !common.pagesize) return {};
  return {
    ...needs(strength),
    ...(process === TOSHIBA_24NM && { oobsize: common.pagesize / 16, findings: [] }),
  };
}

function readSlc(id: Uint8Array, chipSize: number): Reading {
  const common = byCommonRule(id, chipSize);
  if (id[0] === MAKER.toshiba) return { ...common, ...toshibaSlc(id, common) };
  if (id[0] === MAKER.samsung && id[1] === 0xdc) return { ...common, ...needs(1) };
  const strength = id[0] === MAKER.esmt && lengthOf(id) >= 5 ? ESMT_STRENGTHS.at(id[4] & 3) : undefined;
  return strength ? { ...common, ...needs(strength) } : common;
}

function readMlc(id: Uint8Array, chipSize: number): Reading {
  const ownRule = { [MAKER.samsung]: readSamsungMlc, [MAKER.hynix]: readHynixMlc }[id[0]];
  if (!ownRule) return { findings: [finding('id-own-rules', {})] };
  if (lengthOf(id) >= 6) return ownRule(id, chipSize);
  // Their first MLC parts have five bytes and the common rule. An ID that was cut short must not pass for one.
  const isEarly =
    (id[3] & (SIXTEEN_SPARE | X16)) === SIXTEEN_SPARE && (id.length >= 6 || chipSize <= 1024 * MiB);
  return isEarly ? byCommonRule(id, chipSize) : { findings: [finding('id-too-short', { needed: 6 })] };
}

export function readLargePage(id: Uint8Array): Reading | undefined {
  const chipSize = LARGE_PAGE.get(id[1]);
  if (!chipSize) return undefined;
  if (id.length < 4 || lengthOf(id) < 4) return { findings: [finding('id-too-short', { needed: 4 })] };
  const bitsPerCell = ((id[2] >> 2) & 3) + 1;
  return { bitsPerCell, ...(bitsPerCell === 1 ? readSlc : readMlc)(id, chipSize) };
}
