import { useEffect, useState } from 'react';
import type { PageSizes } from '../../core/input';
import type { Reply } from '../../electron/protocol';
import { useDump } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';
import { useGeometry } from '../state/selection';

/** Lets a page size be typed to its end before every preset is tried on it. */
const PAUSE_MS = 250;

export type Ranking = Reply<'rankPresets'>;

interface RankingState {
  /** The latest, which is outdated while `pending`. */
  readonly ranking?: Ranking;
  readonly error?: string;
  readonly pending: boolean;
}

export function isRankedUnder({ guess }: Ranking, { pageSize, oobSize }: PageSizes): boolean {
  return guess?.geometry.pageSize === pageSize && guess.geometry.oobSize === oobSize;
}

const meritOf = ({ presets }: Ranking) => (presets.length === 0 ? 0 : presets[0].complete ? 2 : 1);

/** Under the given page sizes, unless presets do better under those that the dump itself suggests. */
async function rank(dump: number, sizes: PageSizes, signal: AbortSignal): Promise<Ranking> {
  const free = await request('rankPresets', { dump, hints: {} }, { signal });
  if (isRankedUnder(free, sizes)) return free;
  const given = await request('rankPresets', { dump, hints: sizes }, { signal });
  return meritOf(free) > meritOf(given) ? free : given;
}

export function useRanking(): RankingState {
  const dump = useDump().id;
  const { pageSize, oobSize } = useGeometry();
  const subject = [dump, pageSize, oobSize].join();
  const [answer, setAnswer] = useState<Omit<RankingState, 'pending'> & { subject?: string }>({});

  useEffect(() => {
    const controller = new AbortController();
    const timer = setTimeout(() => {
      rank(dump, { pageSize, oobSize }, controller.signal).then(
        (ranking) => setAnswer({ subject, ranking }),
        (error) => isCancelled(error) || setAnswer({ subject, error: messageOf(error) }),
      );
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [subject, dump, pageSize, oobSize]);

  return { ...answer, pending: answer.subject !== subject };
}
