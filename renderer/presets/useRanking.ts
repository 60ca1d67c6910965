import { useEffect } from 'react';
import { create } from 'zustand';
import type { PageSizes } from '../../core/input';
import type { Reply } from '../../electron/protocol';
import { dumpOfScope, type Scope, scopeOf } from '../partitions/scope';
import { useConfig } from '../state/document';
import { useDump, useDumpStore } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';
import { useGeometry, usePartition } from '../state/selection';
import { useStable } from '../state/useStable';

/** Lets a page size be typed to its end before every preset is tried on it. */
const PAUSE_MS = 250;

export type Ranking = Reply<'rankPresets'>;

interface RankingState {
  /** The latest, which is outdated while `pending`. */
  readonly ranking?: Ranking;
  readonly error?: string;
  readonly scope?: Scope;
  readonly pending: boolean;
}

export function isRankedUnder({ guess }: Ranking, { pageSize, oobSize }: PageSizes): boolean {
  return guess?.geometry.pageSize === pageSize && guess.geometry.oobSize === oobSize;
}

const meritOf = ({ presets }: Ranking) => (presets.length === 0 ? 0 : presets[0].complete ? 2 : 1);

interface Subject extends PageSizes {
  readonly dump: number;
  readonly scope?: Scope;
}

/** Under the given page sizes, unless presets do better under those that the whole dump suggests. */
async function rank({ dump: whole, scope, ...sizes }: Subject, signal: AbortSignal): Promise<Ranking> {
  const dump = await dumpOfScope(whole, scope, { signal });
  const free = scope ? undefined : await request('rankPresets', { dump, hints: {} }, { signal });
  if (free && isRankedUnder(free, sizes)) return free;
  const given = await request('rankPresets', { dump, hints: sizes }, { signal });
  return free && meritOf(free) > meritOf(given) ? free : given;
}

/** It outlasts the Layout stage, so that coming back costs no second ranking. */
const useLastAnswer = create<Omit<RankingState, 'pending'> & { key?: string }>(() => ({}));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) useLastAnswer.setState({}, true);
});

function useSubject(): Subject {
  const dump = useDump();
  const { pageSize, oobSize } = useGeometry();
  return useStable({ dump: dump.id, scope: scopeOf(useConfig(), usePartition(), dump), pageSize, oobSize });
}

/** The presets' scores. Only `useRanker` has them worked out. */
export function useRanking(): RankingState {
  const subject = useSubject();
  const { key, ...answer } = useLastAnswer();
  return { ...answer, scope: subject.scope, pending: key !== JSON.stringify(subject) };
}

export function useRanker() {
  const subject = useSubject();
  useEffect(() => {
    const key = JSON.stringify(subject);
    if (key === useLastAnswer.getState().key) return;
    const controller = new AbortController();
    const timer = setTimeout(() => {
      rank(subject, controller.signal).then(
        (ranking) => useLastAnswer.setState({ key, ranking }, true),
        (error) => isCancelled(error) || useLastAnswer.setState({ key, error: messageOf(error) }, true),
      );
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [subject]);
}
