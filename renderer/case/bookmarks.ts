import { rawPageSize } from '../../core/layout/layout';
import { editCase, useCase } from '../state/case';
import { cursorIn } from '../state/cursor';
import { notify } from '../state/notices';
import { currentLayout } from '../state/selection';

function addBookmark(label: string, dumpOffset: number, length?: number) {
  const bookmark = { label, dumpOffset, length, time: new Date().toISOString() };
  editCase({ bookmarks: [...useCase.getState().case.bookmarks, bookmark] });
  notify({ topic: 'bookmark', tone: 'good', text: `Bookmarked in the case: ${label}` });
}

export function bookmarkSelection() {
  const layout = currentLayout();
  const { page, offset, anchor } = cursorIn('raw', layout);
  const first = Math.min(offset, anchor);
  addBookmark(
    `Page ${page}, byte ${first}`,
    page * rawPageSize(layout.geometry) + first,
    Math.abs(offset - anchor) + 1,
  );
}
