import type { BadBlockMarker, BadBlockTable } from '../../layout/model';
import { LIMITS } from '../../limits';
import type { Table } from './table';

export function readMarker(table: Table): BadBlockMarker {
  table.expect('marker');
  return {
    offset: table.required('offset', '2048').integer(),
    width: table.optional('width')?.integer() ?? 1,
    pages: table.optional('pages')?.integers(-LIMITS.pagesPerBlock) ?? [0],
    minOnes: table.optional('min_ones')?.integer() ?? 8,
  };
}

export function readBadBlockTable(table: Table): BadBlockTable {
  table.expect('badBlockTable');
  return {
    mainSignature: table.required('main_signature', '"Bbt0"').text(),
    mirrorSignature: table.required('mirror_signature', '"1tbB"').text(),
    signatureIn: table.optional('signature_in')?.choice(['page', 'data'] as const) ?? 'page',
    signatureOffset: table.required('signature_offset', '2056').integer(),
    versionOffset: table.required('version_offset', '2060').integer(),
    tableOffset: table.optional('table_offset')?.integer() ?? 0,
    blocks: table.optional('reserved_blocks')?.integer() ?? 4,
  };
}
