/** The tables that a layout names. */
import type { BadBlockTable, Code, EtfsFields, LfsrKey, Scrambler, TableKey } from '../../layout/model';
import { entries, type Entry, type Section } from './document';
import { groups, hex, hexBytes, list, part, ranges, text } from './values';

function codeEntries(code: Code): Entry[] {
  switch (code.kind) {
    case 'bch':
      return entries({ t: code.t, poly: hex(code.poly) });
    case 'rs':
      return entries({
        kind: text(code.kind),
        t: code.t,
        poly: hex(code.poly),
        first_root: code.firstRoot,
        data_order: text(code.dataOrder),
        slot_order: text(code.slotOrder),
        packing: text(code.packing),
      });
    case 'hamming':
      return entries({ kind: text(code.kind), step: code.step, bits: text(code.bits.join(' ')) });
  }
}

export function codeSection(code: Code): Section {
  const table = code.kind + (code.kind === 'hamming' ? code.step : code.t);
  return { kind: 'code', table, entries: codeEntries(code) };
}

function keyEntries(key: LfsrKey | TableKey): Entry[] {
  if (key.kind === 'table') {
    return entries({
      kind: text('xor'),
      ...(key.file === undefined ? { key: hexBytes(key.bytes) } : { key_file: text(key.file) }),
      row_length: key.rowLength,
    });
  }
  return entries({
    kind: text('lfsr'),
    width: key.width,
    taps: hex(key.taps),
    warm_up: key.warmUp,
    steps_per_byte: key.stepsPerByte,
    reverse_bits: key.reverseBits && 'true',
    seeds: list(key.seeds.map(hex), 8),
  });
}

export function scramblerSection({ key, stage, streams, exempt }: Scrambler): Section {
  const placement = entries({
    stage: text(stage),
    streams: groups(streams),
    exempt: exempt.length > 0 && ranges(exempt),
  });
  return { kind: 'scrambler', table: 'scrambler', entries: [...keyEntries(key), ...placement] };
}

export function badBlockTableSection(table: BadBlockTable): Section {
  return {
    kind: 'badBlockTable',
    table: 'bbt',
    entries: entries({
      main_signature: text(table.mainSignature),
      mirror_signature: text(table.mirrorSignature),
      signature_in: text(table.signatureIn),
      signature_offset: table.signatureOffset,
      version_offset: table.versionOffset,
      table_offset: table.tableOffset,
      reserved_blocks: table.blocks,
    }),
  };
}

export function etfsSection({ fid, cluster, nclusters, sequence }: EtfsFields): Section {
  return {
    kind: 'etfs',
    table: 'etfs_transaction',
    entries: entries({
      fid: part(fid),
      cluster: part(cluster),
      nclusters: part(nclusters),
      sequence: part(sequence),
    }),
  };
}
