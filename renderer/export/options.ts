import { create, useStore, type StoreApi } from 'zustand';
import type { Partition } from '../../core/layout/model';
import type { MountOptions } from '../../core/results/mount';
import { useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';

interface Options extends Pick<
  MountOptions,
  'badBlocks' | 'withSpare' | 'keepGoing' | 'files' | 'deleted' | 'flips'
> {
  /** The unticked partitions, as they were last seen. Listing these makes a new partition a ticked one. */
  readonly leftOut: readonly Partition[];
}

export type OptionsStore = StoreApi<Options>;

const sameBlocks = (a: Partition, b: Partition) => a.startBlock === b.startBlock && a.endBlock === b.endBlock;

/**
 * What an edit made of `partition`. A config has no identities, and a rename may come from the form, the text
 * or undo, so this goes by what stayed the same. A partition that is gone is remembered, for it may come back.
 */
function successorOf(partition: Partition, before: readonly Partition[], after: readonly Partition[]) {
  const isSame = (a: Partition, b: Partition) => a.name === b.name && sameBlocks(a, b);
  const changed = after.filter((each) => !before.some((earlier) => isSame(earlier, each)));
  return (
    after.find((each) => isSame(each, partition)) ??
    changed.find((each) => sameBlocks(each, partition)) ??
    after.find(({ name }) => name === partition.name) ??
    changed.find(({ startBlock }) => startBlock === partition.startBlock) ??
    partition
  );
}

/** Options that last until another dump is opened. */
function createOptions() {
  const store = create<Options>(() => ({ leftOut: [] }));
  useDumpStore.subscribe(({ files }, before) => {
    if (files !== before.files) store.setState(store.getInitialState(), true);
  });
  useDocument.subscribe((state, earlier) => {
    const [before, after] = [earlier, state].map(({ present }) => present.config.partitions);
    const { leftOut } = store.getState();
    if (after !== before && leftOut.length > 0)
      store.setState({ leftOut: leftOut.map((each) => successorOf(each, before, after)) });
  });
  return store;
}

/** An export and a mount each have their own: to serve failed codewords is not to agree to write them. */
export const useExportOptions = createOptions();
export const useMountOptions = createOptions();

export const isChosen = (leftOut: Options['leftOut'], name: string) =>
  !leftOut.some((each) => each.name === name);

export const useIsChosen = (store: OptionsStore, name: string) =>
  useStore(store, ({ leftOut }) => isChosen(leftOut, name));

export function choosePartition(store: OptionsStore, partition: Partition, chosen: boolean) {
  const others = store.getState().leftOut.filter(({ name }) => name !== partition.name);
  store.setState({ leftOut: chosen ? others : [...others, partition] });
}
