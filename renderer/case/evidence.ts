/** Hashing a large dump takes minutes, so it goes on when the user turns to another stage. */
import { create } from 'zustand';
import type { Finding } from '../../core/findings';
import type { HashOptions } from '../../core/hashes';
import { editCase, useCase } from '../state/case';
import { useDumpStore } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';

interface Hashing {
  readonly running?: AbortController;
  readonly share?: number;
  readonly findings?: readonly Finding[];
  readonly error?: string;
}

export const useHashing = create<Hashing>(() => ({}));

useDumpStore.subscribe(({ files }, before) => {
  if (files === before.files) return;
  useHashing.getState().running?.abort();
  useHashing.setState({}, true);
});

/** Takes the hashes that the case lacks, and holds a dump that has moved against those that it has. */
export async function hashEvidence(options: Omit<HashOptions, 'hash'> = {}) {
  const dump = useDumpStore.getState().dump?.id;
  if (dump === undefined || useHashing.getState().running) return;
  const running = new AbortController();
  useHashing.setState({ running }, true);
  try {
    const { evidence, findings } = await request(
      'hashEvidence',
      { dump, case: useCase.getState().case, ...options },
      {
        signal: running.signal,
        onProgress: ({ done, total }) => useHashing.setState({ share: done / total }),
      },
    );
    // A case that was just opened, and whose dump is where it was, has not changed.
    if (JSON.stringify(evidence) !== JSON.stringify(useCase.getState().case.evidence)) editCase({ evidence });
    useHashing.setState({ findings }, true);
  } catch (error) {
    if (!isCancelled(error)) useHashing.setState({ error: messageOf(error) }, true);
  }
}
