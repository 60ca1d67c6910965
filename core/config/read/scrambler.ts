import { InputError } from '../../errors';
import type { LfsrKey, Scrambler, TableKey } from '../../layout/model';
import { quoted } from '../diagnostics';
import { readGroups, readRange, readRanges } from './ranges';
import type { Table } from './table';
import type { Value } from './value';

/** Gives the bytes of a key file, named relative to the config, or throws an InputError. */
export type KeyFileReader = (name: string) => Uint8Array;

function readLfsr(table: Table): LfsrKey {
  return {
    kind: 'lfsr',
    width: table.required('width', '15').integer(),
    taps: table.required('taps', '0x3').integer(),
    warmUp: table.optional('warm_up')?.integer() ?? 0,
    stepsPerByte: table.optional('steps_per_byte')?.integer() ?? 8,
    reverseBits: table.optional('reverse_bits')?.boolean() ?? false,
    seeds: table.required('seeds', '[0x4A80]').integers(),
  };
}

function loadKeyFile(value: Value, readKeyFile: KeyFileReader | undefined): Uint8Array {
  const name = value.text();
  if (!readKeyFile) value.refuse(`names ${quoted(name)}, but this config has no folder to find it in.`);
  try {
    return readKeyFile(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    value.refuse(`cannot be read. ${error.message}`);
  }
}

function readTableKey(table: Table, readKeyFile: KeyFileReader | undefined): TableKey {
  const inline = table.optional('key');
  if (inline && table.optional('key_file')) inline.refuse('and key_file are both set. Remove one.');
  const source = inline ?? table.required('key_file', '"key.bin"');
  const bytes = inline ? inline.hexBytes() : loadKeyFile(source, readKeyFile);
  return {
    kind: 'table',
    bytes,
    rowLength: table.optional('row_length')?.integer() ?? bytes.length,
    ...(!inline && { file: source.text() }),
  };
}

export function readScrambler(table: Table, readKeyFile: KeyFileReader | undefined): Scrambler {
  const hasKey = table.optional('key') ?? table.optional('key_file');
  const kind = table.optional('kind')?.choice(['lfsr', 'xor'] as const) ?? (hasKey ? 'xor' : 'lfsr');
  table.expect(kind);
  return {
    key: kind === 'lfsr' ? readLfsr(table) : readTableKey(table, readKeyFile),
    streams: readGroups(table.required('streams', '[[[0, 2112]]]'), 'stream', readRange),
    exempt: readRanges(table.optional('exempt')),
    stage: table.required('stage', '"after-ecc"').choice(['before-ecc', 'after-ecc'] as const),
  };
}
