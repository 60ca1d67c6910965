/** Bit order, inversion, mask and shift. Each has a key of our own, which overrules nandtool's key for it. */
import type { BitOrder, Layout, ParityMask } from '../../layout/model';
import { BIT_KEYS, NANDTOOL_SHIFT, type BitKeys } from '../nandtool-keys';
import { isTable } from './syntax';
import type { Table } from './table';
import type { Value } from './value';

/** Python's idea of truth, by which nandtool reads its switches: the text "false" is true. */
export function isTruthy(raw: unknown): boolean {
  if (Array.isArray(raw) || isTable(raw)) return Object.keys(raw).length > 0;
  return Boolean(raw);
}

export function readTruth(table: Table, value: Value): boolean {
  const isOn = isTruthy(value.raw);
  if (typeof value.raw !== 'boolean') {
    const message = `${value.label} is read as ${isOn}, as in nandtool. Write true or false, without quotes.`;
    table.report('warning', value.path, message);
  }
  return isOn;
}

function readNandtoolSwitch(table: Table, key: string): boolean | undefined {
  const value = table.optional(key);
  return value && readTruth(table, value);
}

function warnOverruled(table: Table, loser: string, winner: string): void {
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

interface Bits {
  readonly order: BitOrder;
  readonly inverted: boolean;
}

function readBits(table: Table, keys: BitKeys, own: Bits, mask: ParityMask): Bits {
  const order = table.optional(keys.order) && own.order;
  const inverted = table.optional(keys.inverted) && own.inverted;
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

function readShift(table: Table, { parityShift }: Layout): number {
  const own = table.optional('ecc_shift') && parityShift;
  const value = table.optional('left_shift_ecc_buf');
  if (!value) return own ?? 0;
  const shift = value.raw === NANDTOOL_SHIFT ? NANDTOOL_SHIFT : 0;
  if (shift === 0 && isTruthy(value.raw)) {
    const message = `${value.label} acts only when it is 4, as in nandtool. For other shifts, use ecc_shift.`;
    table.report('warning', value.path, message);
  } else if (own !== undefined && own !== shift) warnOverruled(table, 'left_shift_ecc_buf', 'ecc_shift');
  return own ?? shift;
}

/** What nandtool's keys make of a layout that was read from ours alone. */
export function readBitRules(table: Table, own: Layout): Partial<Layout> {
  const mask = own.parityMask;
  const message = readBits(
    table,
    BIT_KEYS.message,
    { order: own.messageOrder, inverted: own.invertMessage },
    mask,
  );
  const parity = readBits(
    table,
    BIT_KEYS.parity,
    { order: own.parityOrder, inverted: own.invertParity },
    mask,
  );
  return {
    messageOrder: message.order,
    parityOrder: parity.order,
    invertMessage: message.inverted,
    invertParity: parity.inverted,
    parityShift: readShift(table, own),
  };
}
