import { InputError } from '../errors';
import type { PageSizes } from '../input';
import { LIMITS } from '../limits';
import { DATA_ROW_BYTES, type Line } from './lines';
import type { CaptureFormat } from './types';
import { commonest } from './votes';

const MIN_PAGE_SIZE = 256;
const MIN_ROWS = 4;
const USUAL_PAGE_SIZE = 2048;
/** Sizes that no chip has, and that are one row short of a size that many have. */
const SHORT_OOB_SIZES: Readonly<Record<number, number>> = { 48: 64, 56: 64, 120: 128, 248: 256 };
/** The older `nand dump` prints only whole rows of 8 bytes. No chip has these sizes. */
const CUT_OOB_SIZES: Readonly<Record<number, number>> = { 216: 218, 432: 436 };

/** What the start of a capture shows about all of it. */
export interface Survey {
  readonly format: CaptureFormat;
  readonly pageSize: number;
  /** 0 if the capture leaves the OOB out. */
  readonly oobSize: number;
  /** The bytes of the OOB that each page shows. */
  readonly printedOob: number;
  readonly oobRowBytes: number;
  /** In main bytes, if the capture states it. */
  readonly blockSize?: number;
  /** Nothing in the capture shows where its pages end. */
  readonly pageSizeAssumed: boolean;
}

export function captureFormat(lines: readonly Line[]): CaptureFormat | undefined {
  const rows = lines.filter((line) => line.kind === 'row');
  if (rows.length < MIN_ROWS) return undefined;
  if (rows.some(({ label }) => label === 'oob')) return 'nanddump';
  if (lines.some((line) => line.kind === 'page' && line.isCfe)) return 'cfe';
  if (lines.some(({ kind }) => kind === 'page' || kind === 'oob')) return 'u-boot';
  return rows.filter(({ label }) => label === '0x-address').length >= MIN_ROWS ? 'nanddump' : undefined;
}

/** Sizes are voted on, since any one page may have lost lines. */
export function survey(lines: readonly Line[], given: Partial<PageSizes>): Survey {
  const format = captureFormat(lines);
  if (!format) throw new InputError('it holds no pages');
  const pages = measure(lines, format);
  const oobRows = pages.flatMap(({ oobRowBytes }) => oobRowBytes ?? []);
  const stated = (size: 'pageSize' | 'oobSize' | 'blockSize') =>
    commonest(lines.flatMap((line) => (line as Partial<Survey>)[size] ?? []));

  const withData = pages.filter(({ data, oob }) => data > 0 && oob > 0);
  const measuredPageSize = commonest(withData.map(({ data }) => 2 ** Math.round(Math.log2(data))));
  const pageSize = stated('pageSize') ?? measuredPageSize;
  if (pageSize === undefined && format !== 'nanddump') {
    throw new InputError('no page in it has both its data and its OOB. Capture whole pages with "nand dump"');
  }
  const measuredOob = commonest(withData.map(({ oob }) => oob)) ?? 0;
  const likelyOob = withData.length < 3 ? (SHORT_OOB_SIZES[measuredOob] ?? measuredOob) : measuredOob;
  const sizes = {
    pageSize: pageSize ?? given.pageSize ?? USUAL_PAGE_SIZE,
    oobSize: likelyOob && (stated('oobSize') ?? likelyOob),
  };
  const { pageSize: main, oobSize: spare } = sizes;
  if (main < MIN_PAGE_SIZE || main % DATA_ROW_BYTES !== 0 || main + spare > LIMITS.rawPageSize) {
    throw new InputError(`its pages seem to have ${main}+${spare} bytes, which no chip has`);
  }
  const oobRowBytes = format === 'u-boot' && commonest(oobRows) !== DATA_ROW_BYTES ? 8 : DATA_ROW_BYTES;
  const mayBeCut = oobRowBytes === 8 && spare > 0 && spare % 8 === 0;
  const whole = given.oobSize ?? CUT_OOB_SIZES[spare];
  return {
    format,
    pageSize: main,
    oobSize: mayBeCut && whole > spare && whole < spare + 8 ? whole : spare,
    printedOob: spare,
    oobRowBytes,
    blockSize: stated('blockSize'),
    pageSizeAssumed: pageSize === undefined,
  };
}

interface Measured {
  data: number;
  oob: number;
  inOob: boolean;
  oobRowBytes?: number;
}

/** How many bytes each page seems to have. Garbled rows are taken to be whole. */
function measure(lines: readonly Line[], format: CaptureFormat): Measured[] {
  const pages: Measured[] = [];
  for (const line of lines) {
    if (pages.length === 0 || startsPage(line, pages[pages.length - 1], format)) {
      pages.push({ data: 0, oob: 0, inOob: false });
    }
    const page = pages[pages.length - 1];
    page.inOob ||= line.kind === 'oob' || (line.kind === 'row' && line.label === 'oob');
    if (line.kind !== 'row' || (format === 'nanddump' && line.label === 'none')) continue;
    const isWhole =
      line.bytes !== undefined && ((page.inOob && line.label !== 'none') || line.length % 8 === 0);
    page[page.inOob ? 'oob' : 'data'] += isWhole ? line.length : Math.round(line.length / 8) * 8;
    if (page.inOob && isWhole) page.oobRowBytes ??= line.length;
  }
  return pages;
}

function startsPage(line: Line, current: Measured, format: CaptureFormat): boolean {
  if (line.kind !== 'row') return line.kind === 'page' || (line.kind === 'oob' && current.oob > 0);
  if (!current.inOob) return false;
  if (format === 'nanddump') return line.label === '0x-address';
  return line.length === DATA_ROW_BYTES && current.oobRowBytes === 8;
}
