/** Bit order, inversion, mask and shift. Each has a key of our own, which overrules nandtool's key for it. */
import type { BitOrder, Layout, ParityMask } from '../../layout/model';
import { BIT_KEYS, NANDTOOL_SHIFT, type BitKeys, type Key } from '../keys';
import { isTable } from './syntax';
import type { Table } from './table';

/** Python's idea of truth, by which nandtool reads its switches: the text "false" is true. */
export function isTruthy(raw: unknown): boolean {
  if (Array.isArray(raw) || isTable(raw)) return Object.keys(raw).length > 0;
  return Boolean(raw);
}

export function readNandtoolSwitch(table: Table, key: Key): boolean | undefined {
  const value = table.optional(key);
  if (!value) return undefined;
  const isOn = isTruthy(value.raw);
  if (typeof value.raw !== 'boolean') {
    const message = `${value.label} is read as ${isOn}, as in nandtool. Write true or false, without quotes.`;
    table.report('warning', value.path, message);
  }
  return isOn;
}

function warnOverruled(table: Table, loser: Key, winner: Key): void {
  const message = `${table.label(loser)} contradicts ${winner}, which counts here. Remove ${loser}.`;
  table.report('warning', table.pathOf([loser]), message);
}

function noteSwappedMeaning(table: Table, keys: BitKeys, reverses: boolean): void {
  const [set, other] = reverses
    ? [keys.nandtoolReverses, keys.nandtoolInverts]
    : [keys.nandtoolInverts, keys.nandtoolReverses];
  const [does, says] = reverses ? ['reverses', 'invert'] : ['inverts', 'reverse'];
  const message =
    `${table.label(set)} ${does} the bits of each byte, as it does in nandtool despite its name. ` +
    `To ${says} them, set ${other} instead.`;
  table.report('note', table.pathOf([set]), message);
}

function readBits(table: Table, keys: BitKeys, mask: ParityMask): { order: BitOrder; inverted: boolean } {
  const order = table.optional(keys.order)?.choice(['msb', 'lsb', 'nibble'] as const);
  const inverted = table.optional(keys.inverted)?.boolean();
  const reverses = readNandtoolSwitch(table, keys.nandtoolReverses);
  // The erased mask absorbs any inversion. Beside it, these keys only spell out that mask for nandtool.
  const inverts = mask === 'erased' ? undefined : readNandtoolSwitch(table, keys.nandtoolInverts);

  if (order !== undefined && reverses !== undefined && reverses !== (order === 'lsb')) {
    warnOverruled(table, keys.nandtoolReverses, keys.order);
  }
  if (inverted !== undefined && inverts !== undefined && inverts !== inverted) {
    warnOverruled(table, keys.nandtoolInverts, keys.inverted);
  }
  if (reverses && !inverts && order === undefined) noteSwappedMeaning(table, keys, true);
  if (inverts && !reverses && inverted === undefined) noteSwappedMeaning(table, keys, false);
  return { order: order ?? (reverses ? 'lsb' : 'msb'), inverted: inverted ?? inverts ?? false };
}

function readMask(table: Table): ParityMask {
  const value = table.optional('ecc_mask');
  if (!value) return 'none';
  const word = typeof value.raw === 'string' ? value.raw.toLowerCase() : undefined;
  if (word === 'none' || word === 'erased') return word;
  return [...value.hexBytes('"none", "erased" or hex bytes such as "2813CC3996AC7F"')];
}

function readShift(table: Table): number {
  const own = table.optional('ecc_shift')?.integer();
  const value = table.optional('left_shift_ecc_buf');
  if (!value) return own ?? 0;
  const shift = value.raw === NANDTOOL_SHIFT ? NANDTOOL_SHIFT : 0;
  if (shift === 0 && isTruthy(value.raw)) {
    const message = `${value.label} acts only when it is 4, as in nandtool. For other shifts, use ecc_shift.`;
    table.report('warning', value.path, message);
  } else if (own !== undefined && own !== shift) warnOverruled(table, 'left_shift_ecc_buf', 'ecc_shift');
  return own ?? shift;
}

export function readBitRules(table: Table): Partial<Layout> {
  const parityMask = readMask(table);
  const message = readBits(table, BIT_KEYS.message, parityMask);
  const parity = readBits(table, BIT_KEYS.parity, parityMask);
  return {
    messageOrder: message.order,
    parityOrder: parity.order,
    invertMessage: message.inverted,
    invertParity: parity.inverted,
    parityShift: readShift(table),
    parityMask,
  };
}
