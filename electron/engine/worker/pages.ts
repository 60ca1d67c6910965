import { verdict } from '../../../core/ecc/verdict';
import { checkLayout } from '../../../core/layout/check';
import { rawPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { Geometry } from '../../../core/layout/model';
import type { DecodedPages, RawPages } from '../../../core/results/pages';
import { overlap, type PageRange, wholePages } from '../../../core/volume';
import { readBytes } from '../../../core/source';
import type { SharedLayout } from './shared-layout';
import type { Dump } from '../source';
import type { TaskContext } from './context';

export function readRaw(
  { dump, geometry, range }: { dump: Dump; geometry: Geometry; range: PageRange },
  context: TaskContext,
): RawPages {
  const pageBytes = rawPageSize(geometry);
  const { firstPage, pageCount } = overlap(range, wholePages(geometry, dump.size));
  const raw =
    pageCount > 0
      ? readBytes(context.open(dump.plan), firstPage * pageBytes, pageCount * pageBytes)
      : new Uint8Array();
  return { firstPage, pageCount, raw };
}

export function readPages(
  { dump, shared, range }: { dump: Dump; shared: SharedLayout; range: PageRange },
  context: TaskContext,
): DecodedPages {
  const { layout } = shared;
  const pages = readRaw({ dump, geometry: layout.geometry, range }, context);
  const { raw, firstPage, pageCount } = pages;
  const corrected = raw.slice();
  if (pageCount === 0 || checkLayout(layout).some(({ severity }) => severity === 'error')) {
    const verdicts = new Uint16Array(pageCount * verdictsPerPage(layout)).fill(verdict('unchecked'));
    return { ...pages, corrected, flips: new Uint8Array(raw.length), user: new Uint8Array(), verdicts };
  }

  const reader = context.chip({ dump, shared }).reader(layout);
  const verdicts = reader.correct('decode', corrected, firstPage);
  const flips = (layout.scrambler ? raw : corrected).slice();
  if (layout.scrambler) reader.correct('repair', flips, firstPage);
  for (let i = 0; i < flips.length; i++) flips[i] ^= raw[i];
  return { ...pages, corrected, flips, verdicts, user: reader.decoder.extract(corrected) };
}
