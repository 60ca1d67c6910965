/** The fields of a layout that a file spells otherwise than the model, most of them for nandtool's sake. */
import { CODE, LAYOUT, type DumpForm, type Layout, type Range } from '../../layout/model';
import { storedRanges } from '../../layout/ranges';
import { ETFS, splitTransaction } from '../etfs';
import { BIT_KEYS, NANDTOOL_SHIFT } from '../nandtool-keys';
import { entries, type Entry } from './document';
import { nandtoolObstacle } from './nandtool';
import { RecordWriter, type AddTable } from './records';
import { groups, inlineTable } from './values';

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

/** A layout with parity but no code says `false`, since a reader takes a missing key for a slip. */
function codeEntries(writer: RecordWriter, usual: Entry[], { code, codewords }: Layout): Entry[] {
  const ownCodes = codewords.flatMap(({ code: own }, index) =>
    own ? [[index + 1, writer.value(CODE, own, 'codeword_algorithms')]] : [],
  );
  return [
    ...usual,
    ...entries({
      ecc_algorithm: !code && ownCodes.length < codewords.length && 'false',
      codeword_algorithms: ownCodes.length > 0 && inlineTable(Object.fromEntries(ownCodes)),
    }),
  ];
}

/** A key that a file holds is only named. */
function withoutFiledBytes({ scrambler }: Layout): object | undefined {
  if (scrambler?.key.kind !== 'table' || scrambler.key.file === undefined) return scrambler;
  return { ...scrambler, key: { ...scrambler.key, bytes: undefined } };
}

/** `table` is the name of the layout's table. */
export function layoutEntries(
  layout: Layout,
  table: string,
  form: DumpForm | undefined,
  addTable: AddTable,
): Entry[] {
  const { codewords } = layout;
  const obstacle = nandtoolObstacle(layout, form);
  const { transaction, others } = splitTransaction(layout.spareFields);
  const writer: RecordWriter = new RecordWriter(
    {
      'layout.name': (usual) => (layout.name === table ? [] : usual),
      // nandtool skips keys that it does not know, so a layout beyond it must lack one that it needs.
      'geometry.pagesPerBlock': ([entry]) => [
        obstacle ? { ...entry, key: 'block_pages', comment: `${STOP_COMMENT} ${obstacle}.` } : entry,
      ],
      'layout.codewords': () =>
        entries({
          ecc_protected_data: codewords.length > 0 && groups(codewords.map(({ message }) => message)),
        }),
      'layout.user': () =>
        entries({
          user_data: groups(userGroups(layout)),
          ecc: codewords.length > 0 && groups(codewords.map(({ parity }) => parity)),
        }),
      'layout.code': (usual) => codeEntries(writer, usual, layout),
      'layout.parityShift': (usual) => [
        ...(layout.parityShift === NANDTOOL_SHIFT ? entries({ left_shift_ecc_buf: NANDTOOL_SHIFT }) : usual),
        ...(obstacle ? [] : nandtoolBitEntries(layout)),
      ],
      'layout.spareFields': (usual) => [
        ...entries({ etfs: transaction && writer.value(ETFS, transaction, 'etfs') }),
        ...usual,
      ],
    },
    addTable,
  );
  return writer.entries(LAYOUT, { ...layout, spareFields: others, scrambler: withoutFiledBytes(layout) });
}
