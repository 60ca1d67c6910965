/** The file that a byte of the dump belongs to. */
import { useEffect } from 'react';
import { create } from 'zustand';
import type { FileOwner } from '../../core/results/files';
import { listingInputs } from '../export/inputs';
import { useFiles } from '../state/files';
import { request } from '../state/request';
import { useResults } from '../state/results';
import { useStage } from '../state/stage';

interface Owners {
  readonly wanted?: number;
  readonly known?: { readonly offset: number; readonly owner: FileOwner | null };
  readonly asking?: AbortController;
}

const useOwners = create<Owners>(() => ({}));

useResults.subscribe(({ exact }, before) => {
  if (exact !== undefined || before.exact === undefined) return;
  useOwners.getState().asking?.abort();
  useOwners.setState({}, true);
});

/** The first question surveys the file systems, which a move of the pointer must not cancel. So they go one by one. */
async function ask(wanted: number) {
  useOwners.setState({ wanted });
  if (useOwners.getState().asking) return;
  const asking = new AbortController();
  const { signal } = asking;
  useOwners.setState({ asking });
  const ownerAt = async (offset: number) =>
    request('fileAtDumpOffset', { ...listingInputs(), offset }, { signal });
  for (let offset = wanted; ; offset = useOwners.getState().wanted ?? offset) {
    // The Files stage says why a survey fails. The hover line just goes without a name.
    const owner = await ownerAt(offset).catch(() => null);
    if (signal.aborted) return;
    useOwners.setState({ known: { offset, owner } });
    if (useOwners.getState().wanted === offset) return useOwners.setState({ asking: undefined });
  }
}

/** Painting never waits behind a survey: in the Layout stage, files are named only once they are listed. */
export function useOwner(dumpOffset: number): FileOwner | undefined {
  const isScanned = useResults(({ exact }) => exact !== undefined);
  const isListed = useFiles(({ listing }) => listing !== undefined);
  const isDue = useStage(({ stage }) => isScanned && (isListed || stage === 'chip'));
  useEffect(() => {
    if (isDue) void ask(dumpOffset);
  }, [isDue, dumpOffset]);
  return useOwners(({ known }) =>
    isDue && known?.offset === dumpOffset ? (known.owner ?? undefined) : undefined,
  );
}
