/**
 * Gives raw pages new data or a new place, and keeps all else that they hold: tags, clean markers and other spare
 * bytes. A page is encoded afresh only where it has to be.
 */
import { areUint8ArraysEqual } from 'uint8array-extras';
import { isFilledWith } from '../binary/bytes';
import { Decoder } from '../ecc/decoder';
import { Encoder } from '../ecc/encoder';
import { verdictKind } from '../ecc/verdict';
import { InputError } from '../errors';
import {
  keyPeriod,
  type OutputLayout,
  outputPageSize,
  outputParts,
  rawPageSize,
  verdictsPerPage,
  withoutSpare,
} from '../layout/layout';
import type { Layout, Range } from '../layout/model';
import { byteRange, intersect, joinAdjacent, storedRanges, subtract } from '../layout/ranges';
import { anyUncorrectable, type CorrectedPages, type PageRange, type PageReader } from '../volume';
import { keepMarkers, storedMarkers } from '../volume/bad-blocks';

/** One page of a dump. */
interface OldPage extends CorrectedPages {
  readonly number: number;
  /** What is written if it needs no encoding. */
  readonly stored: Uint8Array;
}

const wholeBytes = (ranges: readonly Range[]) =>
  ranges.map(({ start, end }) => ({ start: Math.ceil(start / 8), end: Math.floor(end / 8) }));

/** The bytes of a page's output that the page stores, which the padding after a spare field is not. */
function storedOutput(layout: OutputLayout): Range[] {
  let at = 0;
  const ranges = outputParts(layout).flatMap((part) => {
    const start = at;
    at += typeof part === 'number' ? part * 8 : part.end - part.start;
    return typeof part === 'number' ? [] : { start, end: at };
  });
  return wholeBytes(joinAdjacent(ranges));
}

/** The bytes of a raw page that have nothing to do with its data, and so can be written without it. */
function independentBytes(layout: OutputLayout): Range[] {
  const { codewords, scrambler, swaps, geometry } = layout;
  const tied = [
    ...outputParts(layout).filter((part) => typeof part !== 'number'),
    ...codewords.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]),
    ...subtract(scrambler?.streams.flat() ?? [], scrambler?.exempt ?? []),
    ...swaps.flat().map((byte) => byteRange(byte, byte + 1)),
  ];
  return wholeBytes(subtract([byteRange(0, rawPageSize(geometry))], tied));
}

const agreeIn = (ranges: readonly Range[], a: Uint8Array, b: Uint8Array) =>
  ranges.every(({ start, end }) => areUint8ArraysEqual(a.subarray(start, end), b.subarray(start, end)));

/** Repairs stored pages in place, and gives their verdicts. */
export function undoFlips(reader: PageReader, pages: Uint8Array, firstPage: number): Uint16Array {
  const markers = storedMarkers(reader.layout, pages, firstPage);
  const verdicts = reader.correct('repair', pages, firstPage);
  keepMarkers(reader.layout, pages, firstPage, markers);
  return verdicts;
}

export function unreadablePage(page: number, { name }: Layout): InputError {
  return new InputError(
    `Page ${page} does not read back as it was written, so no image was made. ` +
      `Layout "${name}" cannot store these bytes, or the disk is failing.`,
  );
}

export class PageRewriter {
  readonly decoder: Decoder;
  readonly encoder: Encoder;
  private readonly given: Range[];
  /** Spare bytes that come with the data may hold stale parity, so they need not read back. */
  private readonly promised: Range[];
  private readonly independent: Range[];

  constructor(readonly layout: OutputLayout) {
    this.decoder = new Decoder(layout);
    this.encoder = new Encoder(layout);
    this.given = storedOutput(layout);
    this.promised = storedOutput(withoutSpare(layout));
    this.independent = independentBytes(layout);
  }

  /** For a new chip, their flips are undone, and so are those in a marker, which no code corrects. */
  read(reader: PageReader, { firstPage, pageCount }: PageRange, isForNewChip = false): OldPage[] {
    const stored = reader.stored(firstPage, pageCount);
    const { raw, user, verdicts } = reader.decoded(firstPage, pageCount);
    if (isForNewChip) undoFlips(reader, stored, firstPage);
    return Array.from({ length: pageCount }, (_, i) => {
      const cut = <All extends Uint8Array | Uint16Array>(all: All) =>
        all.subarray((i * all.length) / pageCount, ((i + 1) * all.length) / pageCount) as All;
      const page = {
        number: firstPage + i,
        stored: cut(stored),
        raw: cut(raw),
        user: cut(user),
        verdicts: cut(verdicts),
      };
      if (isForNewChip) for (const bytes of [page.stored, page.raw]) this.clearMarker(bytes, page.number);
      return page;
    });
  }

  private clearMarker(bytes: Uint8Array, page: number): void {
    const { marker, geometry } = this.layout;
    if (!marker?.pages.some((carrier) => (page - carrier) % geometry.pagesPerBlock === 0)) return;
    const own = [{ start: marker.offset, end: marker.offset + marker.width }];
    for (const { start, end } of intersect(own, this.independent)) bytes.fill(0xff, start, end);
  }

  isBlank(data: Uint8Array): boolean {
    return this.given.every(({ start, end }) => isFilledWith(data.subarray(start, end), 0xff));
  }

  isSame(data: Uint8Array, other: Uint8Array): boolean {
    return agreeIn(this.given, data, other);
  }

  /** Whether `old` reads the same as page `number`. A scrambler's key goes by the page, unless that is erased. */
  keepsItsMeaning(old: OldPage, number: number): boolean {
    const { scrambler } = this.layout;
    if (!scrambler || (number - old.number) % keyPeriod(scrambler) === 0) return true;
    return isFilledWith(old.stored, 0xff) || old.verdicts.every((each) => verdictKind(each) === 'erased');
  }

  /** Page `number`, with `data` in place of that of `old`. */
  rewrite(old: OldPage, data: Uint8Array, number: number): Uint8Array {
    if (!this.isBlank(data)) return this.encoder.encode(data, number, old.raw);
    // Parity over FF would keep a file system from ever writing the page.
    const page = new Uint8Array(old.stored.length).fill(0xff);
    for (const { start, end } of this.independent) page.set(old.stored.subarray(start, end), start);
    return page;
  }

  /** Throws unless `pages`, which it corrects in place, decode to `data`. Those in `damaged` were copied as they were. */
  confirm(pages: Uint8Array, firstPage: number, data: Uint8Array, damaged: ReadonlySet<number>): void {
    const [size, perPage] = [outputPageSize(this.layout), verdictsPerPage(this.layout)];
    const verdicts = this.decoder.decode(pages, firstPage);
    const read = this.decoder.extract(pages);
    for (let i = 0; i * size < data.length; i++) {
      const ofPage = (bytes: Uint8Array) => bytes.subarray(i * size, (i + 1) * size);
      const fails = anyUncorrectable(verdicts.subarray(i * perPage, (i + 1) * perPage));
      if (damaged.has(firstPage + i) || (!fails && agreeIn(this.promised, ofPage(read), ofPage(data))))
        continue;
      throw unreadablePage(firstPage + i, this.layout);
    }
  }
}
