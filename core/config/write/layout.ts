import type { BadBlockMarker, DumpForm, Layout, Range } from '../../layout/model';
import { storedRanges } from '../../layout/ranges';
import { BIT_KEYS, NANDTOOL_SHIFT, type Key } from '../keys';
import { entries, type Entry, type Section } from './document';
import { nandtoolObstacle } from './nandtool';
import { badBlockTableSection, codeSection, etfsSection, scramblerSection } from './parts';
import { groups, hexBytes, inlineList, inlineTable, list, ranges, text } from './values';

/** Adds a table for a key of the layout to name, and returns the name that it got. */
export type AddTable = (section: Section, key: Key) => string;

const STOP_COMMENT = 'Named so that nandtool stops: it cannot read';
const TWIN_COMMENT = 'The same for nandtool, where *_invert reverses bits and *_reverse inverts them.';

/** Whether a line is a comment of ours, which must follow the layout, and not one of the user's. */
export function isOwnComment(line: string): boolean {
  return [STOP_COMMENT, TWIN_COMMENT].some((comment) => line.startsWith(`# ${comment}`));
}

/** User ranges in runs by the codeword that they start in, since nandtool wants them grouped. */
function userGroups({ user, codewords }: Layout): Range[][] {
  const messages = codewords.map(({ message }) => storedRanges(message));
  const runs: Range[][] = [];
  let previous: number | undefined;
  for (const range of user) {
    const owner = messages.findIndex((parts) =>
      parts.some(({ start, end }) => start <= range.start && range.start < end),
    );
    if (owner === previous && owner !== -1) runs[runs.length - 1].push(range);
    else runs.push([range]);
    previous = owner;
  }
  return runs;
}

/** nandtool skips keys that it does not know, so a layout beyond it must lack one that it needs. */
function blockEntry({ geometry }: Layout, obstacle: string | undefined): Entry {
  const value = String(geometry.pagesPerBlock);
  if (!obstacle) return { key: 'pages_per_block', value };
  return { key: 'block_pages', value, comment: `${STOP_COMMENT} ${obstacle}.` };
}

function bitEntries(layout: Layout): Entry[] {
  const { messageOrder, parityOrder, parityMask, parityShift } = layout;
  return entries({
    data_bit_order: messageOrder !== 'msb' && text(messageOrder),
    ecc_bit_order: parityOrder !== 'msb' && text(parityOrder),
    data_inverted: layout.invertMessage && 'true',
    ecc_inverted: layout.invertParity && 'true',
    ecc_mask: parityMask !== 'none' && (parityMask === 'erased' ? text(parityMask) : hexBytes(parityMask)),
    [parityShift === NANDTOOL_SHIFT ? 'left_shift_ecc_buf' : 'ecc_shift']: parityShift !== 0 && parityShift,
  });
}

/** Bit order, inversion and the erased mask once more, in nandtool's terms. */
function nandtoolBitEntries(layout: Layout): Entry[] {
  const isMasked = layout.parityMask === 'erased';
  return entries({
    [BIT_KEYS.message.nandtoolReverses]: layout.messageOrder === 'lsb' && 'true',
    [BIT_KEYS.message.nandtoolInverts]: (isMasked || layout.invertMessage) && 'true',
    [BIT_KEYS.parity.nandtoolReverses]: layout.parityOrder === 'lsb' && 'true',
    [BIT_KEYS.parity.nandtoolInverts]: (isMasked || layout.invertParity) && 'true',
  }).map((entry, index) => (index === 0 ? { ...entry, comment: TWIN_COMMENT } : entry));
}

function markerValue({ offset, width, pages, minOnes }: BadBlockMarker): string {
  return inlineTable({ offset, width, pages: inlineList(pages), min_ones: minOnes });
}

export function layoutEntries(layout: Layout, form: DumpForm | undefined, addTable: AddTable): Entry[] {
  const { geometry, code, codewords, scrambler, marker, badBlockTable, etfs } = layout;
  const obstacle = nandtoolObstacle(layout, form);
  const named = (key: Key, section: Section) => text(addTable(section, key));
  const algorithm = code && named('ecc_algorithm', codeSection(code));
  const ownCodes = codewords.flatMap(({ code: own }, index) =>
    own ? [[index + 1, named('codeword_algorithms', codeSection(own))]] : [],
  );
  return [
    ...entries({ pagesize: geometry.pageSize, oobsize: geometry.oobSize }),
    blockEntry(layout, obstacle),
    ...entries({
      ecc_protected_data: codewords.length > 0 && groups(codewords.map(({ message }) => message)),
      user_data: groups(userGroups(layout)),
      ecc: codewords.length > 0 && groups(codewords.map(({ parity }) => parity)),
      spare_data: layout.spare.length > 0 && ranges(layout.spare),
      ecc_algorithm: algorithm ?? (codewords.some((codeword) => !codeword.code) && 'false'),
      codeword_algorithms: ownCodes.length > 0 && inlineTable(Object.fromEntries(ownCodes)),
    }),
    ...bitEntries(layout),
    ...(obstacle ? [] : nandtoolBitEntries(layout)),
    ...entries({
      ecc_strict: !layout.strict && 'false',
      erased_threshold: layout.erasedThreshold,
      erased_ignores: layout.erasedIgnores.length > 0 && ranges(layout.erasedIgnores),
      byte_swaps: layout.swaps.length > 0 && list(layout.swaps.map(inlineList), 4),
      scrambler: scrambler && named('scrambler', scramblerSection(scrambler)),
      bad_block_marker: marker && markerValue(marker),
      bad_block_table: badBlockTable && named('bad_block_table', badBlockTableSection(badBlockTable)),
      etfs: etfs && named('etfs', etfsSection(etfs)),
    }),
  ];
}
