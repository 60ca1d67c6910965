/** What a block holds is a second witness beside its marker and the table: a system writes round its bad blocks. */
import { isFilledWith } from '../../binary/bytes';
import { verdictKind } from '../../ecc/verdict';
import type { PageReader } from '../page-reader';

/** `ruined` includes a page of zeros, which passes every plain code. `unchecked` is written, with no code to ask. */
export type PageContent = 'blank' | 'data' | 'ruined' | 'unchecked';

/** A page outside the dump counts as blank. */
export function contentOf(pages: PageReader, page: number): PageContent {
  if (page < 0 || page >= pages.pageCount) return 'blank';
  const { user, verdicts } = pages.decoded(page);
  const kinds = Array.from(verdicts, verdictKind);
  if (kinds.includes('uncorrectable') || isFilledWith(user, 0)) return 'ruined';
  if (isFilledWith(user, 0xff)) return 'blank';
  return kinds.every((kind) => kind === 'unchecked') ? 'unchecked' : 'data';
}

/** Whether data runs up to the block's edge and goes on in the next one, with none in the block itself. */
export function isWrittenRound(pages: PageReader, block: number): boolean {
  const { pagesPerBlock } = pages.layout.geometry;
  const first = block * pagesPerBlock;
  const isWritten = (page: number) => ['data', 'unchecked'].includes(contentOf(pages, page));
  return !isWritten(first) && isWritten(first - 1) && isWritten(first + pagesPerBlock);
}
