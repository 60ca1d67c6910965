import type { Code, HammingBit } from '../../layout/model';
import { quoted } from '../diagnostics';
import type { Table } from './table';
import type { Value } from './value';

const DEGREE_ORDERS = ['highest-first', 'lowest-first'] as const;

function readHammingBits(value: Value): HammingBit[] {
  return (value.text().match(/\S+/g) ?? []).map((bit) =>
    /^([sc]\d{1,2}|-)$/.test(bit)
      ? (bit as HammingBit)
      : value.refuse(`holds ${quoted(bit)}. Each bit is s0 to s15, c0 to c15, or - for padding.`),
  );
}

export function readCode(table: Table): Code {
  const kind = table.optional('kind')?.choice(['bch', 'rs', 'hamming'] as const) ?? 'bch';
  table.expect(kind);
  if (kind === 'hamming') {
    return {
      kind,
      step: table.required('step', '256').integer(),
      bits: readHammingBits(table.required('bits', '"s10 c10 s9 c9 …"')),
    };
  }
  const t = table.required('t', '4').integer();
  if (kind === 'bch') return { kind, t, poly: table.required('poly', '0x201B').integer() };
  return {
    kind,
    t,
    poly: table.required('poly', '0x409').integer(),
    firstRoot: table.optional('first_root')?.integer() ?? 1,
    dataOrder: table.optional('data_order')?.choice(DEGREE_ORDERS) ?? 'highest-first',
    slotOrder: table.optional('slot_order')?.choice(DEGREE_ORDERS) ?? 'highest-first',
    packing: table.optional('packing')?.choice(['little-endian', 'big-endian'] as const) ?? 'little-endian',
  };
}
