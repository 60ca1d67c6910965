import type { Params } from '../../electron/protocol';
import { useGuessedSizes } from '../open/first-config';
import { useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { currentLayout } from '../state/selection';

/** What of the window's present state the search takes as given. */
export interface Narrowing {
  readonly bySizes: boolean;
  readonly byPaint: boolean;
}

const ownLayout = () => currentLayout(useDocument.getState().present.config);

/** Page sizes that the user gave are trusted. A painting may be why they ask, so it counts only on request. */
export function usualNarrowing(): Narrowing {
  const { pageSize, oobSize } = ownLayout().geometry;
  const guessed = useGuessedSizes.getState();
  return { bySizes: pageSize !== guessed.pageSize || oobSize !== guessed.oobSize, byPaint: false };
}

export function searchFor({ bySizes, byPaint }: Narrowing): Params<'detect'> | undefined {
  const { dump } = useDumpStore.getState();
  const layout = ownLayout();
  const { pageSize, oobSize, pagesPerBlock } = layout.geometry;
  const isOwnBlockSize = pagesPerBlock !== useGuessedSizes.getState().pagesPerBlock;
  return (
    dump && {
      dump: dump.id,
      ...((bySizes || byPaint) && { pageSize, oobSize }),
      ...(isOwnBlockSize && { pagesPerBlock }),
      ...(byPaint && { painted: layout }),
    }
  );
}
