/** Gives codewords their mask, and the scrambler that the data behind them shows. */
import { bitMask, reorderTable, xorInto } from '../../binary/bits';
import { makeLayout, rawPageSize } from '../../layout/layout';
import type { Layout, Scrambler } from '../../layout/model';
import { byteRange, isFill, storedRanges, subtract } from '../../layout/ranges';
import { countOf } from '../../figures';
import type { ByteSource } from '../../source';
import { BLOCK_STRIDE, measureEvidence, readPages, type SamplePage } from '../evidence';
import { opensWithSignature } from '../evidence/opening';
import {
  beforeEcc,
  bytesOf,
  findKnownScrambler,
  streamsOver,
  unscrambledColumns,
  type KnownKey,
  type NamedScrambler,
} from '../scrambling/known';
import { findKeyPeriod, rowsOf, writtenRuns } from '../scrambling/period';
import { recoverRow } from '../scrambling/recover';
import { describeMissingRows, recoverScrambler } from '../scrambling/seeds';
import { hasPlainMessages, isFalseKey } from '../readings/scrambled-data';
import type { Hypothesis } from '../hypothesis';
import type { Stretch } from '../solution';
import { settleConstants, type Settled } from './constants';
import { agreementOn, healedAgreement, residual, type Draft } from '../sample/draft';
import { firstBitOnTop, inOrders, type Orders, type Survey } from '../sample/survey';
import { surveyView, type View } from './views';
import { spread } from '../sample/windows';

interface Found {
  readonly source: ByteSource;
  readonly stretch: Stretch;
  readonly view: View;
  readonly survey: Survey;
  readonly drafts: readonly Draft[];
  readonly orders: Orders;
  readonly keys: readonly KnownKey[];
  /** A larger sample than the view's. */
  readonly wider: readonly SamplePage[];
}

type Coded = Pick<Hypothesis, 'layout' | 'stillScrambled' | 'doubtful' | 'proven' | 'inferred' | 'notes'>;

const NOTHING = { doubtful: false, proven: [], inferred: [], notes: [] };
const PAGES_FOR_PARITY_KEY = 12;

export function unscramble(given: Found): Coded {
  const settled = settleConstants(given.drafts, given.survey);
  const found = { ...given, wider: ownPages(given, settled) };
  const { view, drafts, wider } = found;
  if (view.key && settled.masking) {
    const { name, layout } = withBestKey(found, settled, view.key);
    return {
      ...NOTHING,
      layout,
      proven: [`The pages decode only once a scrambler is undone (${name}).`],
      notes: describeMissingRows(view.key),
      doubtful: Boolean(view.key.missingRows),
    };
  }
  if (!view.period && !view.key && (hasPlainMessages(drafts, wider) || opensPlain(found, settled))) {
    if (settled.masking) return { ...NOTHING, layout: layoutOf(found, settled) };
    const notes = ['Each codeword has a mask of its own. The config holds them as a key over the parity.'];
    return {
      ...NOTHING,
      layout: withKeyTable(found, settled, [view.pages], [undefined]),
      doubtful: true,
      notes,
    };
  }
  return withKnownKey(found, settled) ?? withRecoveredKey(found, settled);
}

/** Those that decode. Another region's pages say nothing on whether this one is scrambled. */
function decodingPages(found: Found, settled: Settled, pages: readonly SamplePage[]): SamplePage[] {
  const { survey, drafts } = found;
  const mask = residual(drafts[0], agreementOn(drafts[0], survey.pages).clean[0]);
  const first = { drafts: drafts.slice(0, 1), masking: { invertMessage: false, mask } };
  const { pageShares } = measureEvidence(layoutOf(found, settled.masking ? settled : first), pages);
  return pages.filter((_, i) => pageShares[i] > 0.5);
}

function ownPages(found: Found, settled: Settled): readonly SamplePage[] {
  const own = found.view.period || found.view.key ? [] : decodingPages(found, settled, found.wider);
  return own.length >= 8 ? own : found.wider;
}

/** Whether a block starts with a format's signature as it is stored. Compressed data may have nothing else that is plain. */
function opensPlain(found: Found, settled: Settled): boolean {
  const { source, view, wider } = found;
  const starts = new Set(wider.map(({ index }) => index - (index % BLOCK_STRIDE)));
  const signed = readPages(source, rawPageSize(view.geometry), [...starts]).filter(({ bytes }) =>
    opensWithSignature(bytes),
  );
  return decodingPages(found, settled, signed).length > 0;
}

function layoutOf({ view, orders }: Found, { drafts, masking }: Settled, scrambler?: Scrambler): Layout {
  const { code } = drafts[drafts.length >> 1];
  const codewords = drafts.map(({ message, parity, code: own }) => ({
    message,
    parity,
    ...(JSON.stringify(own) !== JSON.stringify(code) && { code: own }),
  }));
  const layout = makeLayout(view.geometry, { code, codewords, ...orders, ...(scrambler && { scrambler }) });
  if (!masking) return layout;
  const { invertMessage, mask } = masking;
  const fillsAreErased = drafts.every(({ message }) =>
    message.every((part) => !isFill(part) || part.fill === 0xff),
  );
  if (invertMessage && mask === 'ones' && fillsAreErased) return { ...layout, parityMask: 'erased' };
  if (typeof mask === 'string') return { ...layout, invertMessage, invertParity: mask === 'ones' };
  const asStored = reorderTable('msb', orders.parityOrder);
  return { ...layout, invertMessage, parityMask: Array.from(mask, (byte) => asStored[byte]) };
}

/** Some known keys differ in only a few rows, so the one that the search used need not be the best. */
function withBestKey(found: Found, settled: Settled, { name, scrambler }: NamedScrambler) {
  const trials = [{ name, key: scrambler.key }, ...found.keys].map((known) => {
    const layout = layoutOf(found, settled, { ...scrambler, key: known.key });
    return { name: known.name, layout, decoded: measureEvidence(layout, found.wider).decoded };
  });
  return trials.reduce((a, b) => (b.decoded > a.decoded ? b : a));
}

function withKnownKey(found: Found, settled: Settled): Coded | undefined {
  const { source, stretch, view, keys, orders, wider } = found;
  const known =
    findKnownScrambler(keys, settled.drafts, view.geometry, wider) ??
    recoverScrambler(
      view.geometry,
      wider,
      () => writtenRuns(source, wider, stretch),
      streamsOver(settled.drafts, view.geometry),
    );
  if (!known || isFalseKey(known, settled.drafts, wider)) return undefined;
  const said = {
    ...NOTHING,
    inferred: [`The data is taken to be scrambled, since a scrambler (${known.name}) makes it plain.`],
    notes: describeMissingRows(known),
    doubtful: known.missingRows !== undefined || known.hasRival === true,
    stillScrambled: Boolean(known.missingRows),
  };
  const { scrambler } = known;

  // Taken off first, the key must leave one mask on pages of all its rows.
  const plain = inOrders(surveyView({ ...view, pages: wider.slice(0, 32), key: known }), orders);
  for (const draft of found.drafts) healedAgreement(draft, plain.pages);
  const after = settleConstants(found.drafts, plain);
  const layout = layoutOf(found, after, scrambler);
  const holdsAfter =
    after.masking && agreementOn(after.drafts[0], plain.pages).support >= plain.pages.length / 4;
  if (holdsAfter) return { ...said, layout };
  if (view.period || !settled.masking) return undefined;
  return { ...said, layout: layoutOf(found, settled, beforeEcc(scrambler, settled.drafts)) };
}

function withRecoveredKey(found: Found, settled: Settled): Coded {
  const { source, stretch, view, wider } = found;
  const { geometry } = view;
  const written = writtenRuns(source, wider, stretch);
  const seen = findKeyPeriod(written, geometry.pageSize);
  const rows = rowsOf(written, view.period ?? seen ?? 1);
  const messages = bytesOf(settled.drafts.flatMap(({ message }) => storedRanges(message)));
  const scrambled = subtract(messages, unscrambledColumns(wider));
  const keys = rows.map((row) => (seen ? recoverRow(row, scrambled) : undefined));
  const missing = keys.filter((key, i) => !key && rows[i].length > 0).length;
  const recovered = keys.some((key) => key !== undefined);

  if (!recovered && !view.period && !view.key && settled.masking) {
    const isKeyed = (seen ?? 1) > 1;
    const note = isKeyed
      ? `The data seems scrambled with a key that repeats every ${seen} pages, but has too little blank content to recover it.`
      : 'All sampled data looks random. It is compressed or encrypted, or scrambled with an unknown key.';
    return {
      ...NOTHING,
      layout: layoutOf(found, settled),
      doubtful: isKeyed,
      stillScrambled: isKeyed,
      notes: [note],
    };
  }
  const layout = withKeyTable(found, settled, rows, keys);
  if (!recovered) {
    const notes = [
      'The pages are scrambled, and have too little blank content to recover the key. Flips are corrected, but the data stays scrambled.',
    ];
    return { ...NOTHING, layout, doubtful: true, stillScrambled: true, notes };
  }
  return {
    layout,
    doubtful: true,
    stillScrambled: missing > 0,
    proven: [],
    inferred: [
      `The data is scrambled. Its key, which repeats every ${countOf(rows.length, 'page')}, was recovered from blank content. No code can confirm it, nor whether that content was 00 or FF.`,
    ],
    notes:
      missing > 0
        ? [
            `The pages of ${missing} of the key's ${rows.length} rows have too little blank content, and stay scrambled.`,
          ]
        : [],
  };
}

/** A key of one row for each of `rows`. Over the parity it is whatever makes the descrambled codewords valid. */
function withKeyTable(
  found: Found,
  settled: Settled,
  rows: readonly (readonly SamplePage[])[],
  dataKeys: readonly (Uint8Array | undefined)[],
): Layout {
  const { view, orders } = found;
  const size = rawPageSize(view.geometry);
  const bytes = new Uint8Array(rows.length * size);
  const key = { kind: 'table', bytes, rowLength: size } as const;
  const scrambler: Scrambler = { key, streams: [[byteRange(0, size)]], exempt: [], stage: 'after-ecc' };
  dataKeys.forEach((dataKey, row) => dataKey && bytes.set(dataKey, row * size));
  if (settled.masking && !view.period && !view.key)
    return layoutOf(found, settled, { ...scrambler, stage: 'before-ecc' });

  for (const [row, pages] of rows.entries()) {
    const own = bytes.subarray(row * size, (row + 1) * size);
    const plain = spread(pages, PAGES_FOR_PARITY_KEY * (rows.length === 1 ? 4 : 1)).map((page) => {
      const copy = page.bytes.slice();
      xorInto(copy, own);
      return firstBitOnTop(copy, view.geometry, orders);
    });
    for (const draft of plain.length > 0 ? settled.drafts : []) {
      const mask = residual(draft, healedAgreement(draft, plain).clean[0]);
      let index = 0;
      for (const { start, end } of draft.parity) {
        for (let bit = start; bit < end; bit++, index++) {
          if (mask[index >> 3] & bitMask(index)) own[bit >> 3] ^= bitMask(bit, orders.parityOrder);
        }
      }
    }
  }
  return layoutOf(found, { drafts: settled.drafts }, scrambler);
}
