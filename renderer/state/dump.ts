import { create } from 'zustand';
import type { DumpSpec } from '../../core/input';
import type { OpenDump } from '../../electron/protocol';

interface DumpState {
  /** What the user opened. It changes only with another dump, and then views start afresh. */
  files?: DumpSpec;
  /** Those files as they are being read. It is replaced whenever the config's dump form changes. */
  dump?: OpenDump;
  /** Why the files cannot be read in the form that the config asks for. */
  formProblem?: string;
  /** The ECC that the chip asks for, once its identity is known. */
  chipNeed?: { readonly strength: number; readonly step: number };
}

export const useDumpStore = create<DumpState>(() => ({}));

/** For the stages, which are mounted only while a dump is open. */
export function useDump(): OpenDump {
  const dump = useDumpStore((state) => state.dump);
  if (!dump) throw new Error('No dump is open.');
  return dump;
}

export function setChipNeed(chipNeed: DumpState['chipNeed']) {
  useDumpStore.setState({ chipNeed });
}
