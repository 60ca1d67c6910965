/**
 * Infers which protected bytes are user data. No code can tell, so the content must: spare bytes are those that
 * stay the same from page to page, or that break into text and padding, and a page often starts with a signature.
 */
import { reorderTable } from '../../binary/bits';
import { Decoder } from '../../ecc/decoder';
import { verdictKind } from '../../ecc/verdict';
import { signatureAt } from '../../formats/identify';
import type { Layout, Range } from '../../layout/model';
import {
  bitLength,
  byteRange,
  intersect,
  joinAdjacent,
  sliceStream,
  storedRanges,
  subtract,
} from '../../layout/ranges';
import { commonestValues } from '../sample/survey';
import type { SamplePage } from '../evidence';
import { foreignness, type Message } from './foreign-bytes';
import { gather } from '../sample/words';

export interface UserData extends Pick<Layout, 'user' | 'swaps'> {
  /** How far the content speaks for it, in bits. */
  readonly bits: number;
  /** A clause, such as "the first 512 bytes of each message". */
  readonly rule: string;
}

/** In bits, against data that does not come first in each message. */
const COSTS = { last: 6, unlike: 8, middle: 12, stream: 3 };
/** Four bytes or more, and most are followed by a version. */
const SIGNATURE_BITS = 36;
/** A codeword this many times shorter than the longest holds service bytes with a parity of their own. */
const SERVICE_RATIO = 8;
const LONGEST_GAP = 8 * 8;

/** For each message, the bytes `[from, to)` that are data. */
interface Choice {
  readonly spans: readonly (readonly [number, number])[];
  readonly cost: number;
  readonly rule: string;
}

/** The ways to read the layout's messages, best first. `pages` are as stored. */
export function inferUserData(layout: Layout, pages: readonly SamplePage[]): UserData[] {
  const { pageSize } = layout.geometry;
  const plain = correctedPages(layout, pages);
  const streams = dataStreams(layout);
  const choices = rank(layout, streams, plain);

  // No data byte is FF in every page. There the controller keeps the marker's place free.
  const { usual, agreeing } = commonestValues(plain, plain[0]?.length ?? 0);
  const isSteady = (column: number) => agreeing[column] >= 0.9 * plain.length;
  const isFree = (column: number) => plain.length >= 8 && usual[column] === 0xff && isSteady(column);
  const width = isFree(pageSize + 1) ? 2 : 1;
  const marker = byteRange(pageSize, pageSize + width);
  const isData = (column: number) => intersect([byteRange(column, column + 1)], choices[0].user).length > 0;
  if (!isFree(pageSize) || !isData(pageSize) || isSteady(pageSize - 1) || isSteady(pageSize + width))
    return choices;

  const spare = streams.map((stream) => subtract(stream, choices[0].user).at(0));
  const displaced = [spare[0], spare.at(-1)]
    .flatMap((range) =>
      range?.start === 0 || (range && range.start > 8 * pageSize) ? [range.start / 8] : [],
    )
    .find((column) => !isSteady(column) && (column === 0 || isSteady(column + 1)));
  if (displaced !== undefined && width === 1) {
    const rule = `, with byte ${displaced} swapped back into the marker's place`;
    return choices.map((choice) => ({ ...choice, swaps: [[displaced, pageSize]], rule: choice.rule + rule }));
  }
  const parted = streams.map((stream) => subtract(stream, [marker]));
  return bitLength(parted.flat()) >= 8 * pageSize ? rank(layout, parted, plain) : choices;
}

function dataStreams({ codewords, geometry }: Layout): Range[][] {
  const all = codewords.map(({ message }) => storedRanges(message));
  const longest = Math.max(...all.map(bitLength));
  const long = all.filter((stream) => SERVICE_RATIO * bitLength(stream) > longest);
  return bitLength(long.flat()) >= 8 * geometry.pageSize ? long : all;
}

/** Those pages in which every codeword decodes, if there are some. */
function correctedPages(layout: Layout, pages: readonly SamplePage[]): Uint8Array[] {
  const decoder = new Decoder({ ...layout, swaps: [] });
  const decoded = pages.map(({ index, bytes }) => {
    const page = bytes.slice();
    return {
      page,
      fails: decoder.decode(page, index).some((verdict) => verdictKind(verdict) === 'uncorrectable'),
    };
  });
  const sound = decoded.filter(({ fails }) => !fails);
  return (sound.length >= 4 ? sound : decoded).map(({ page }) => page);
}

function rank(layout: Layout, streams: readonly Range[][], pages: readonly Uint8Array[]): UserData[] {
  const lengths = streams.map((stream) => bitLength(stream) >> 3);
  const asStored = reorderTable('msb', layout.messageOrder);
  const contents = streams.map((stream, i) =>
    pages.map((page) =>
      gather(page, stream, layout.messageOrder)
        .subarray(0, lengths[i])
        .map((byte) => asStored[byte]),
    ),
  );
  const choices = choicesFor(lengths, contents.map(constantLead), layout.geometry.pageSize);
  const messages = contents.map((own, i): Message => ({
    contents: own,
    from: Math.max(...choices.map(({ spans }) => spans[i][0])),
    to: Math.min(...choices.map(({ spans }) => spans[i][1])),
  }));
  // Headers make the start of a page look odd, so it counts only where nothing else can tell.
  const scores = foreignness(messages, lengths[0] !== lengths[1]);

  const readings = choices.map(({ spans, cost, rule }) => {
    const parts = spans.map(([from, to], i) => sliceStream(streams[i], 8 * from, 8 * to));
    const scattered = parts.some((ranges) =>
      ranges.some(
        ({ start }, i) => i > 0 && (start < ranges[i - 1].end || start > ranges[i - 1].end + LONGEST_GAP),
      ),
    );
    const left = spans.map(([from, to], i) =>
      scores[i].reduce((sum, score, at) => (at < from || at >= to ? sum + score : sum), 0),
    );
    const signed = messages[0].contents.filter((bytes) => signatureAt(bytes, spans[0][0])).length;
    const bits = Math.LOG2E * left.reduce((a, b) => a + b) + SIGNATURE_BITS * signed - cost;
    return { reading: { user: joinAdjacent(parts.flat()), swaps: [], rule, bits }, scattered };
  });
  const unique = new Map<string, UserData>();
  // Bytes that a codeword stores away from the rest are spare bytes, wherever that leaves enough data.
  const compact = readings.filter(({ scattered }) => !scattered);
  for (const { reading } of (compact.length > 0 ? compact : readings).sort(
    (a, b) => b.reading.bits - a.reading.bits,
  )) {
    const key = JSON.stringify(reading.user);
    if (!unique.has(key)) unique.set(key, reading);
  }
  return [...unique.values()];
}

/** How many bytes at a message's start are the same in all pages. Padding before it passes for such bytes. */
function constantLead([first = new Uint8Array(), ...others]: readonly Uint8Array[]): number {
  return Math.max(
    0,
    first.findIndex((byte, at) => others.some((other) => other[at] !== byte)),
  );
}

function choicesFor(lengths: readonly number[], leads: readonly number[], pageSize: number): Choice[] {
  const total = lengths.reduce((a, b) => a + b);
  const shortest = Math.min(...lengths);
  const step = total >= pageSize ? pageSize / lengths.length : 2 ** Math.floor(Math.log2(shortest));
  const usual = lengths[lengths.length >> 1];
  const bySector =
    Number.isInteger(step) && step <= shortest
      ? sectorChoices(lengths, step, lengths.length === 2 ? shortest : usual)
      : [];
  if (bySector.length > 0 && leads.every((lead, i) => lead + step <= lengths[i])) {
    const rule = `the ${step} bytes behind the constant ones that open each message`;
    bySector.push({ spans: leads.map((lead) => [lead, lead + step]), cost: COSTS.stream, rule });
  }
  if (bySector.length > 0) {
    const rule = `the last ${step} bytes of each message`;
    bySector.push({ spans: lengths.map((length) => [length - step, length]), cost: COSTS.unlike, rule });
  }
  if (total < pageSize) return bySector;

  const skips = new Set([0, Math.min(total - pageSize, Math.max(0, lengths[0] - usual))]);
  const byStream = [...skips].map((skip) => {
    let before = 0;
    const spans = lengths.map((length): [number, number] => {
      const clamp = (offset: number) => Math.max(0, Math.min(length, offset - before));
      const span: [number, number] = [clamp(skip), clamp(skip + pageSize)];
      before += length;
      return span;
    });
    const rule = `the ${pageSize} bytes of the joined messages from byte ${skip} on`;
    return { spans, cost: COSTS.stream + (skip > 0 ? COSTS.last : 0), rule };
  });
  return [...bySector, ...byStream];
}

/** A sector from each message. A first or last one of another length has its data at either end, or in step. */
function sectorChoices(lengths: readonly number[], step: number, usual: number): Choice[] {
  const offsets = Array.from({ length: usual - step + 1 }, (_, offset) => offset);
  return offsets.flatMap((offset) => {
    const cost = offset === 0 ? 0 : offset === usual - step ? COSTS.last : COSTS.middle;
    const rule =
      offset === 0
        ? `the first ${step} bytes of each message`
        : `the ${step} bytes of each message from byte ${offset} on`;
    return lengths.reduce<Choice[]>(
      (choices, length, i) => {
        const isOdd = length !== usual && (i === 0 || i === lengths.length - 1);
        const own = isOdd
          ? [offset === 0 ? 0 : offset + length - usual, offset, offset + length - usual, 0, length - step]
          : [Math.min(offset, length - step)];
        const froms = [...new Set(own)].filter((from) => from >= 0 && from + step <= length);
        return choices.flatMap((choice) =>
          froms.map((from) => ({
            spans: [...choice.spans, [from, from + step] as const],
            cost: choice.cost + (from === froms[0] ? 0 : usual > step ? COSTS.unlike : COSTS.last),
            rule:
              from === offset ? choice.rule : `${choice.rule}, but in codeword ${i + 1} from byte ${from} on`,
          })),
        );
      },
      [{ spans: [], cost, rule }],
    );
  });
}
