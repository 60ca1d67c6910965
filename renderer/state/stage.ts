import { create } from 'zustand';
import { closeDialog } from './dialogs';
import { useDumpStore } from './dump';

/** In the order of the work. */
export const STAGES = ['layout', 'chip', 'files', 'case'] as const;
export type Stage = (typeof STAGES)[number];

export const useStage = create<{ stage: Stage }>(() => ({ stage: 'layout' }));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) useStage.setState(useStage.getInitialState());
});

export function showStage(stage: Stage) {
  if (stage === useStage.getState().stage) return;
  closeDialog();
  useStage.setState({ stage });
}

/** Goes to the Chip stage, unless the present one has the hex grid too. */
export function showGrid() {
  if (useStage.getState().stage !== 'layout') showStage('chip');
}
