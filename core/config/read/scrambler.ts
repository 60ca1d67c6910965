import { InputError } from '../../errors';
import type { TableKey } from '../../layout/model';
import { quoted } from '../diagnostics';
import type { Table } from './table';
import type { Value } from './value';

/** Gives the bytes of a key file, named relative to the config, or throws an InputError. */
export type KeyFileReader = (name: string) => Uint8Array;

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

/** A key's bytes stand in the config or in a file, and make one row unless a length is given. */
export function completeTableKey(
  table: Table,
  given: Partial<TableKey>,
  readKeyFile: KeyFileReader | undefined,
): Partial<TableKey> {
  if (given.file !== undefined) table.optional('key')?.refuse('and key_file are both set. Remove one.');
  const bytes = given.bytes ?? loadKeyFile(table.required('key_file', '"key.bin"'), readKeyFile);
  return { bytes, rowLength: given.rowLength ?? bytes.length };
}
