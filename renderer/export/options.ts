import { create } from 'zustand';
import type { ExportOptions } from '../../core/results/export';

interface Options extends Required<Pick<ExportOptions, 'badBlocks' | 'withSpare' | 'keepGoing'>> {
  /** Names of the partitions not to export, so that a new partition is in. */
  readonly leftOut: readonly string[];
}

/** How the next export runs. They last until another dump is opened. */
export const useExportOptions = create<Options>(() => ({
  badBlocks: 'keep',
  withSpare: false,
  keepGoing: false,
  leftOut: [],
}));

export const useIsChosen = (name: string) => useExportOptions(({ leftOut }) => !leftOut.includes(name));

export function chooseForExport(name: string, chosen: boolean) {
  useExportOptions.setState(({ leftOut }) => ({
    leftOut: chosen ? leftOut.filter((each) => each !== name) : [...leftOut, name],
  }));
}
