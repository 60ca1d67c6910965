/** The faults that keep a layout from being decoded at all: numbers out of bounds, and codes that cannot be. */
import { LIMITS } from '../../limits';
import { etfsParts, keyPeriod, outputPageSize, rawPageSize } from '../layout';
import type { Layout, Range, Scrambler } from '../model';
import { bitLength, isByteAligned, isFill, storedRanges } from '../ranges';
import { codeFault } from './code';
import { error, expectWithin, isWithin, type Problem } from './problem';

const MAX_PARITY_SHIFT = 7;
const BYTE = [0, 0xff] as const;

function* checkGeometry({ geometry }: Layout): Generator<Problem> {
  yield* expectWithin('geometry', 'The page size', geometry.pageSize, [1, LIMITS.rawPageSize]);
  if (isWithin(geometry.pageSize, 1, LIMITS.rawPageSize)) {
    yield* expectWithin('geometry', 'The OOB size', geometry.oobSize, [
      0,
      LIMITS.rawPageSize - geometry.pageSize,
    ]);
  }
  yield* expectWithin('geometry', 'The number of pages per block', geometry.pagesPerBlock, [
    1,
    LIMITS.pagesPerBlock,
  ]);
}

function* checkCounts(layout: Layout): Generator<Problem> {
  const { codewords, scrambler } = layout;
  yield* expectWithin('codewords', 'The number of codewords', codewords.length, [0, LIMITS.codewordsPerPage]);
  const lists = [
    ...codewords.flatMap(({ message, parity }) => [message, parity]),
    ...(scrambler ? [...scrambler.streams, scrambler.exempt] : []),
    layout.user,
    layout.spare,
    layout.swaps,
    layout.erasedIgnores,
  ];
  const ranges = lists.reduce((sum, list) => sum + list.length, 0);
  yield* expectWithin('codewords', 'The number of ranges', ranges, [0, LIMITS.rangesPerLayout]);
  const codes = new Set(codewords.map(({ code }) => JSON.stringify(code ?? layout.code)));
  yield* expectWithin('codewords', 'The number of different codes', codes.size, [0, LIMITS.codesPerLayout]);
}

function describeRange(range: Range): string {
  return isByteAligned(range)
    ? `[${range.start / 8}, ${range.end / 8}]`
    : `bits [${range.start}, ${range.end}]`;
}

function* checkRanges(
  layout: Layout,
  field: keyof Layout,
  what: string,
  ranges: readonly Range[],
): Generator<Problem> {
  const size = rawPageSize(layout.geometry);
  for (const range of ranges) {
    const subject = `${what} range ${describeRange(range)}`;
    if (!isWithin(range.start, 0, size * 8) || !isWithin(range.end, 0, size * 8)) {
      yield error(field, `${subject} lies outside the page, which has ${size} bytes with its OOB.`);
    } else if (range.end < range.start) {
      yield error(
        field,
        `${subject} ends before it starts. A range is [start, end), not a start and a length.`,
      );
    }
  }
}

function* checkCodewords(layout: Layout): Generator<Problem> {
  for (const [codeword, { message, parity, code }] of layout.codewords.entries()) {
    const owner = `Codeword ${codeword + 1}'s`;
    const fault = code && codeFault(code);
    const problems = {
      message: [
        ...checkRanges(layout, 'codewords', `${owner} protected`, storedRanges(message)),
        ...message
          .filter(isFill)
          .flatMap(({ fill, bytes }) => [
            ...expectWithin('codewords', `${owner} fill byte`, fill, BYTE),
            ...expectWithin('codewords', `${owner} fill length`, bytes, [0, LIMITS.rawPageSize]),
          ]),
      ],
      parity: [...checkRanges(layout, 'codewords', `${owner} parity`, parity)],
      code: fault ? [error('codewords', `${owner} own code: ${fault}`)] : [],
    };
    for (const part of ['message', 'parity', 'code'] as const) {
      yield* problems[part].map((problem) => ({ ...problem, codeword, part }));
    }
  }
}

function* checkKey({ key }: Scrambler): Generator<Problem> {
  if (key.kind === 'table') {
    if (!isWithin(key.rowLength, 1, key.bytes.length) || key.bytes.length % key.rowLength !== 0) {
      yield error(
        'scrambler',
        `The key has ${key.bytes.length} bytes, which is not whole rows of ${key.rowLength}.`,
      );
    }
    return;
  }
  yield* expectWithin('scrambler', "The shift register's width", key.width, [8, 32]);
  yield* expectWithin('scrambler', 'The tap mask', key.taps, [1, 2 ** key.width - 1]);
  yield* expectWithin('scrambler', 'The number of warm-up steps', key.warmUp, [0, 4096]);
  yield* expectWithin('scrambler', 'The number of steps per byte', key.stepsPerByte, [1, 32]);
  yield* expectWithin('scrambler', 'The number of seeds', key.seeds.length, [1, LIMITS.pagesPerBlock]);
  for (const seed of key.seeds) yield* expectWithin('scrambler', 'A seed', seed, [0, 2 ** key.width - 1]);
}

function* checkScrambler(layout: Layout, scrambler: Scrambler): Generator<Problem> {
  const ranges = [...scrambler.streams.flat(), ...scrambler.exempt];
  const size = rawPageSize(layout.geometry);
  yield* checkRanges(layout, 'scrambler', "The scrambler's", ranges);
  yield* checkKey(scrambler);
  if (!ranges.every(isByteAligned)) yield error('scrambler', "The scrambler's ranges must be whole bytes.");
  if (bitLength(scrambler.streams.flat()) > size * 8) {
    yield error('scrambler', "The scrambler's streams cover more bytes than the page has.");
  }
  if (keyPeriod(scrambler) * size > LIMITS.scramblerKeyBytes) {
    const most = Math.floor(LIMITS.scramblerKeyBytes / size);
    yield error('scrambler', `The key repeats after ${keyPeriod(scrambler)} pages; the limit is ${most}.`);
  }
}

function* checkBadBlockRules({ marker, badBlockTable: table, geometry }: Layout): Generator<Problem> {
  const size = rawPageSize(geometry);
  if (marker) {
    const { pagesPerBlock } = geometry;
    yield* expectWithin('marker', "The marker's width", marker.width, [1, size]);
    yield* expectWithin('marker', "The marker's offset", marker.offset, [0, size - marker.width]);
    yield* expectWithin(
      'marker',
      "The least number of 1 bits in a good block's marker",
      marker.minOnes,
      [1, 8],
    );
    yield* expectWithin('marker', 'The number of pages with a marker', marker.pages.length, [
      1,
      LIMITS.pagesPerBlock,
    ]);
    for (const page of marker.pages) {
      yield* expectWithin('marker', "A marker's page", page, [-pagesPerBlock, pagesPerBlock - 1]);
    }
  }
  if (table) {
    for (const signature of [table.mainSignature, table.mirrorSignature]) {
      yield* expectWithin('badBlockTable', "A signature's length", signature.length, [1, 64]);
    }
    yield* expectWithin('badBlockTable', "The signature's offset", table.signatureOffset, [0, size - 1]);
    yield* expectWithin('badBlockTable', "The version's offset", table.versionOffset, [0, size - 1]);
    yield* expectWithin('badBlockTable', "The table's offset", table.tableOffset, [0, size - 1]);
    yield* expectWithin('badBlockTable', 'The number of reserved blocks', table.blocks, [1, 1024]);
  }
}

function* checkFields(layout: Layout): Generator<Problem> {
  const fault = layout.code && codeFault(layout.code);
  if (fault) yield error('code', fault);
  yield* checkCodewords(layout);
  yield* checkRanges(layout, 'user', 'The user data', layout.user);
  yield* checkRanges(layout, 'spare', 'The spare', layout.spare);
  yield* checkRanges(layout, 'erasedIgnores', 'The ignored', layout.erasedIgnores);
  const etfsRanges = etfsParts(layout).filter((part) => typeof part !== 'number');
  yield* checkRanges(layout, 'etfs', 'The ETFS', etfsRanges);
  yield* expectWithin('parityShift', 'The parity shift', layout.parityShift, [0, MAX_PARITY_SHIFT]);
  if (typeof layout.parityMask !== 'string') {
    for (const byte of layout.parityMask) yield* expectWithin('parityMask', 'A byte of the mask', byte, BYTE);
  }
  for (const offset of layout.swaps.flat()) {
    yield* expectWithin('swaps', "A swapped byte's offset", offset, [0, rawPageSize(layout.geometry) - 1]);
  }
  if (layout.erasedThreshold !== undefined) {
    yield* expectWithin('erasedThreshold', 'The erased threshold', layout.erasedThreshold, [
      0,
      LIMITS.erasedThreshold,
    ]);
  }
  if (layout.scrambler) yield* checkScrambler(layout, layout.scrambler);
  yield* checkBadBlockRules(layout);
}

function* checkOutputSize(layout: Layout): Generator<Problem> {
  yield* expectWithin('user', 'The number of bytes that a page exports', outputPageSize(layout, true), [
    0,
    LIMITS.outputPageSize,
  ]);
}

export function structuralErrors(layout: Layout): Problem[] {
  // Each stage relies on those before it having passed.
  for (const stage of [checkGeometry, checkCounts, checkFields, checkOutputSize]) {
    const problems = [...stage(layout)];
    if (problems.length > 0) return problems;
  }
  return [];
}
