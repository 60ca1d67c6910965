/** The one search through all files and whatever lies between them. The Chip and Files stages both show it. */
import { create } from 'zustand';
import type { Hit } from '../../core/results/files';
import type { Progress } from '../../core/results/progress';
import { listingInputs } from '../export/inputs';
import { useExportOptions } from '../export/options';
import type { PatternKind } from '../grid/queries';
import { useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';

export const MOST_HITS = 500;

interface Hits {
  readonly pattern: string;
  readonly running?: AbortController;
  readonly progress?: Progress;
  readonly hits?: readonly Hit[];
  readonly hasMore?: boolean;
  readonly opened?: Hit;
  readonly error?: string;
}

export const useHits = create<Hits>(() => ({ pattern: '' }));

export function dropHits() {
  const { running, pattern, hits, error } = useHits.getState();
  running?.abort();
  if (running ?? hits ?? error) useHits.setState({ pattern }, true);
}

useDumpStore.subscribe(({ dump }, before) => dump !== before.dump && dropHits());
useDocument.subscribe(({ present }, before) => present.config !== before.present.config && dropHits());
useExportOptions.subscribe(({ badBlocks }, before) => badBlocks !== before.badBlocks && dropHits());

/** Text in lower case matches any case. */
export async function searchContent(kind: PatternKind) {
  dropHits();
  const { pattern } = useHits.getState();
  const running = new AbortController();
  useHits.setState({ running });
  try {
    const how = kind === 'hex' ? { hex: true } : { ignoreCase: pattern === pattern.toLowerCase() };
    const { hits, findings } = await request(
      'grep',
      { ...listingInputs(), pattern, ...how, most: MOST_HITS },
      { signal: running.signal, onProgress: (progress) => useHits.setState({ progress }) },
    );
    useHits.setState({
      running: undefined,
      hits,
      hasMore: findings.some((found) => found.kind === 'more-hits'),
    });
  } catch (error) {
    if (!isCancelled(error)) useHits.setState({ running: undefined, error: messageOf(error) });
  }
}
