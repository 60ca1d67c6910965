import type { Detection, GeometryHints } from '../../core/detect/result';
import { wholeChipConfig } from '../../core/layout/layout';
import type { Params } from '../../electron/protocol';
import { useGuessedSizes } from '../open/first-config';
import { dumpOfScope, type Scope, scopeOf } from '../partitions/scope';
import { useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { type JobOptions, request } from '../state/request';
import { currentLayout, partitionIn } from '../state/selection';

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

export interface Search {
  readonly params: Params<'detect'>;
  readonly scope?: Scope;
}

export function searchFor({ bySizes, byPaint }: Narrowing): Search | undefined {
  const { dump } = useDumpStore.getState();
  if (!dump) return undefined;
  const { config } = useDocument.getState().present;
  const scope = scopeOf(config, partitionIn(config), dump);
  const layout = ownLayout();
  const { pageSize, oobSize, pagesPerBlock } = layout.geometry;
  const isOwnBlockSize = pagesPerBlock !== useGuessedSizes.getState().pagesPerBlock;
  const params = {
    dump: dump.id,
    ...((bySizes || byPaint || scope) && { pageSize, oobSize }),
    ...((isOwnBlockSize || scope) && { pagesPerBlock }),
    ...(byPaint && { painted: layout }),
  };
  return { params, scope };
}

/** What is found in one partition is offered as one layout, which takes the place of that partition's. */
export async function runSearch({ params, scope }: Search, job: JobOptions): Promise<Detection> {
  const detection = await request(
    'detect',
    { ...params, dump: await dumpOfScope(params.dump, scope, job) },
    job,
  );
  if (!scope) return detection;
  const candidates = detection.candidates.map((candidate) => ({
    ...candidate,
    config: wholeChipConfig(candidate.config.layouts[0]),
  }));
  return { ...detection, candidates };
}

/** The sizes that the user gave, for a search that starts by itself. */
export function discoveryHints(): GeometryHints {
  const { pageSize, oobSize, pagesPerBlock } = searchFor(usualNarrowing())?.params ?? {};
  return { pageSize, oobSize, pagesPerBlock };
}
